"""Importing and redoing, as jobs that report what they do."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.guides.store import AHB, EBD, LIST, MIG, About
from edieditor.i18n import _, ngettext, set_language
from edieditor.importers.common import Progress, Refusal
from edieditor.importers.importing import IMPORTER, documents, import_document
from edieditor.importers.mako import wheel
from edieditor.importers.mako.location import PACKAGE
from edieditor.library.library import Library
from edieditor.library.vetting import vetted
from edieditor.library.wheel_import import import_wheel
from edieditor.settings import Settings
from edieditor.storage import read_bytes


@dataclass(frozen=True)
class Working:
    name: str
    share: float
    """Of the whole job."""


@dataclass(frozen=True)
class Outcome:
    """What became of one document."""

    text: str
    notes: tuple[str, ...] = ()
    is_failure: bool = False
    guide: str = ""
    """The type and version that it added to the library."""
    is_offer: bool = False
    """It names a newer document that can be downloaded."""


Report = Callable[[Working | Outcome], None]
Job = Callable[[Settings, Report], None]


def run_in_child(
    job: Job, settings: Settings, language: str, send: Callable[[object], None]
) -> None:
    """The whole of a worker process. It sends None when it has ended in good order."""
    set_language(language)
    try:
        job(settings, send)
    except EdiEditorError as error:
        send(Outcome(str(error), is_failure=True))
    except Exception as error:
        text = _("An internal error occurred ({kind}). Please report it.")
        send(Outcome(text.format(kind=type(error).__name__), is_failure=True))
    send(None)


def described(about: About) -> str:
    count = len(about.use_cases) if about.kind == AHB else about.segments
    title = f"{about.type} {about.version} {about.kind} {about.own_version}".rstrip()
    if about.kind == EBD:
        title, size = f"{EBD} {about.version}", _("{count} decision trees and code lists")
    elif about.kind == LIST:
        title, size = f"{about.name} {about.version}", _("{count} codes")
    elif about.kind == MIG:
        size = ngettext("{count} segment", "{count} segments", count)
    else:
        size = ngettext("{count} use case", "{count} use cases", count)
    edition = _("edition {date}").format(date=about.edition or "?")
    return f"{title}, {edition}, {size.format(count=count)}"


def progress_of(report: Report, name: str, at: int, count: int) -> Progress:
    last = -1

    def tell(share: float) -> None:
        nonlocal last
        if int(share * 100) != last:
            last = int(share * 100)
            report(Working(name, (at + share) / count))

    tell(0)
    return tell


def imported(
    read: Callable[[], bytes], name: str, library: Library, progress: Progress
) -> list[Outcome]:
    try:
        data = read()
        if wheel.is_wheel(data, name):
            return [_imported_wheel(data, name, library, progress)]
        editions = import_document(
            data, name, library.user_store, progress, partial(vetted, library)
        )
    except Refusal as refusal:
        text = _("{name} was not imported: {reason}.").format(name=name, reason=refusal)
        return [Outcome(text, is_failure=True)]
    except EdiEditorError as error:
        return [Outcome(str(error), is_failure=True)]
    outcomes = []
    for about in (edition.about for edition in editions):
        text = _("Imported {guide}, from {name}").format(guide=described(about), name=name)
        outcomes.append(Outcome(text, tuple(about.notes), guide=f"{about.type} {about.version}"))
    return outcomes


def _imported_wheel(data: bytes, name: str, library: Library, progress: Progress) -> Outcome:
    version, pairs = import_wheel(data, library.user_store.root, progress)
    titles = sorted({f"{pair.type} {pair.version}" for pair in pairs})
    text = _("Imported {guide}, from {name}").format(guide=f"{PACKAGE} {version}", name=name)
    return Outcome(text, (", ".join(titles),), guide=titles[0])


def _import_all(named: list[tuple[Path, str]], settings: Settings, report: Report) -> None:
    for at, (path, name) in enumerate(named):
        progress = progress_of(report, name, at, len(named))
        if path.is_dir():
            text = _("There is no PDF, Word, Excel or XML document in {path}.").format(path=path)
            report(Outcome(text, is_failure=True))
            continue
        read = partial(read_bytes, path, limits.GUIDE_BYTES)
        for outcome in imported(read, name, Library(settings), progress):
            report(outcome)


def import_paths(paths: list[Path], settings: Settings, report: Report) -> None:
    _import_all([(path, path.name) for path in documents(paths)], settings, report)


def outdated(library: Library) -> list[tuple[Path, str]]:
    """The stored documents that an earlier importer read."""
    old = (e for e in library.user_store.editions() if e.about.importer < IMPORTER)
    return list({e.about.digest: (e.source, e.about.source_name) for e in old}.values())


def redo(settings: Settings, report: Report) -> None:
    sources = outdated(Library(settings))
    _import_all(sources, settings, report)
    if not sources:
        report(Outcome(_("Every stored document was read by the current importer.")))
