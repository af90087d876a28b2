"""Importing, downloading and redoing, as jobs that report what they do."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.guides.store import EBD, MIG, About
from edieditor.i18n import _, ngettext, set_language
from edieditor.importers.bdew import catalogue
from edieditor.importers.bdew.catalogue import Offer
from edieditor.importers.bdew.download import CONNECTIONS, Server, Unreachable
from edieditor.importers.common import Progress, Refusal
from edieditor.importers.importing import IMPORTER, documents, import_document
from edieditor.importers.mako import wheel
from edieditor.importers.mako.location import PACKAGE
from edieditor.library import wheels
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.storage import read_bytes


@dataclass(frozen=True)
class Working:
    name: str
    share: float
    """Of the whole job."""


@dataclass(frozen=True)
class Outcome:
    """Of one document."""

    text: str
    notes: tuple[str, ...] = ()
    is_failure: bool = False
    guide: str = ""
    """The type and version that it added to the library."""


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
    edition = _("edition {date}").format(date=about.edition or "?")
    if about.kind == EBD:
        size = _("{count} decision trees and code lists").format(count=about.segments)
        return f"{EBD} {about.version}, {edition}, {size}"
    if about.kind == MIG:
        size = ngettext("{count} segment", "{count} segments", about.segments).format(
            count=about.segments
        )
    else:
        count = len(about.use_cases)
        size = ngettext("{count} use case", "{count} use cases", count).format(count=count)
    return (
        f"{about.type} {about.version} {about.kind} {about.own_version}".rstrip()
        + f", {edition}, {size}"
    )


def _progress(report: Report, name: str, at: int, count: int) -> Progress:
    last = -1

    def tell(share: float) -> None:
        nonlocal last
        if int(share * 100) != last:
            last = int(share * 100)
            report(Working(name, (at + share) / count))

    tell(0)
    return tell


def _imported(
    read: Callable[[], bytes], name: str, library: Library, progress: Progress
) -> list[Outcome]:
    try:
        data = read()
        if wheel.is_wheel(data, name):
            return [_imported_wheel(data, name, library, progress)]
        editions = import_document(data, name, library.own, progress)
    except Refusal as refusal:
        text = _("{name} was not imported: {reason}.").format(name=name, reason=refusal)
        return [Outcome(text, is_failure=True)]
    except EdiEditorError as error:
        return [Outcome(str(error), is_failure=True)]
    text = _("Imported {guide}, from {name}")
    return [
        Outcome(
            text.format(guide=described(a), name=name),
            tuple(a.notes),
            False,
            f"{a.type} {a.version}",
        )
        for a in (edition.about for edition in editions)
    ]


def _imported_wheel(data: bytes, name: str, library: Library, progress: Progress) -> Outcome:
    version, pairs = wheels.import_wheel(data, library.own.root, progress)
    titles = sorted({f"{pair.type} {pair.version}" for pair in pairs})
    text = _("Imported {guide}, from {name}").format(guide=f"{PACKAGE} {version}", name=name)
    return Outcome(text, (", ".join(titles),), False, titles[0])


def _import_all(named: list[tuple[Path, str]], settings: Settings, report: Report) -> None:
    for at, (path, name) in enumerate(named):
        progress = _progress(report, name, at, len(named))
        if path.is_dir():
            text = _("There is no PDF, Word or XML document in {path}.").format(path=path)
            report(Outcome(text, is_failure=True))
            continue
        read = partial(read_bytes, path, limits.GUIDE_BYTES)
        for outcome in _imported(read, name, Library(settings), progress):
            report(outcome)


def import_paths(paths: list[Path], settings: Settings, report: Report) -> None:
    _import_all([(path, path.name) for path in documents(paths)], settings, report)


def outdated(library: Library) -> list[tuple[Path, str]]:
    """The stored documents that an earlier importer read."""
    old = (e for e in library.own.editions() if e.about.importer < IMPORTER)
    return list({e.about.digest: (e.source, e.about.source_name) for e in old}.values())


def redo(settings: Settings, report: Report) -> None:
    sources = outdated(Library(settings))
    _import_all(sources, settings, report)
    if not sources:
        report(Outcome(_("Every stored document was read by the current importer.")))


def download(wanted: list[tuple[str, str]] | None, settings: Settings, report: Report) -> None:
    """Fetch the guides of these types and versions, or with None all that are in force today."""

    server, library = Server(settings.catalogue_address), Library(settings)
    report(Working(_("BDEW's catalogue"), 0))
    choices = _choices(catalogue.parse(server.catalogue()), wanted, library, report)
    pool = ThreadPoolExecutor(CONNECTIONS)
    try:
        first_tries = [pool.submit(server.file, files[0].file_id) for files in choices]
        for at, (files, first_try) in enumerate(zip(choices, first_tries, strict=True)):
            progress = _progress(report, files[0].name, at, len(choices))
            outcomes = _imported(first_try.result, files[0].name, library, progress)
            if outcomes[0].is_failure and not isinstance(first_try.exception(), Unreachable):
                # Another form of the same edition may be whole. The pool keeps the limit.
                for other in [f for f in files[1:] if f.edition == files[0].edition][:1]:
                    second = _imported(
                        pool.submit(server.file, other.file_id).result,
                        other.name,
                        library,
                        progress,
                    )
                    outcomes = outcomes if second[0].is_failure else second
            for outcome in outcomes:
                is_unnamed = outcome.is_failure and files[0].name not in outcome.text
                report(
                    Outcome(f"{files[0].name}: {outcome.text}", is_failure=True)
                    if is_unnamed
                    else outcome
                )
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _choices(
    offers: list[Offer], wanted: list[tuple[str, str]] | None, library: Library, report: Report
) -> list[list[Offer]]:
    choices = catalogue.in_force(offers, date.today()) if wanted is None else []
    if wanted is None and not choices:
        report(
            Outcome(
                _("BDEW's catalogue offers no free guide that is in force today."), is_failure=True
            )
        )
    for message_type, version in wanted or ():
        found = catalogue.for_version(offers, message_type, version, date.today())
        choices += [files for files in found if files not in choices]
        if not found:
            text = _("BDEW's catalogue offers no free guide for {name}.")
            report(Outcome(text.format(name=f"{message_type} {version}"), is_failure=True))
    due = [files for files in choices if not _is_installed(files[0], library)]
    for files in choices:
        if files not in due:
            report(Outcome(_("{name} is up to date.").format(name=files[0].name)))
    return due


def _is_installed(offer: Offer, library: Library) -> bool:
    if offer.kind in (MIG, EBD):
        stored = library.editions(offer.kind, offer.types[0], offer.version)
    else:
        books = library.editions(offer.kind, offer.types[0], "*")
        stored = [e for e in books if e.about.source_name == offer.name]
    return any(edition.about.edition >= offer.edition for edition in stored)
