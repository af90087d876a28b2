"""The jobs that use BDEW's catalogue: downloading, and looking for newer documents."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date

from edieditor.errors import EdiEditorError
from edieditor.guides.code_lists import TITLES
from edieditor.guides.store import AHB, EBD, MIG
from edieditor.i18n import _
from edieditor.importers.bdew import catalogue
from edieditor.importers.bdew.catalogue import Offer
from edieditor.importers.bdew.download import CONNECTIONS, Server, Unreachable
from edieditor.importers.common import Progress
from edieditor.library.jobs import Outcome, Report, Working, imported, progress_of
from edieditor.library.library import Library, today
from edieditor.settings import Settings

Wanted = list[tuple[str, str]]
"""Types and versions. The decision trees and the code lists need no version."""
Choices = list[list[Offer]]

_MOST_FORMS = 3


def download(
    wanted: Wanted | None, settings: Settings, report: Report, day: date | None = None
) -> None:
    """Fetches these, with the AHBs of that day. None stands for all that are in force today."""
    library = Library(settings)

    def choose(offers: list[Offer]) -> Choices:
        choices = _choices(offers, wanted, day or today(), report)
        due = [files for files in choices if not _is_installed(files[0], library)]
        for files in choices:
            if files not in due:
                report(Outcome(_("{name} is up to date.").format(name=files[0].name)))
        return due

    _fetch(choose, wanted or [], settings, report)


def look_for_newer(settings: Settings, report: Report) -> None:
    """Lists the newer documents, and downloads none."""

    def choose(offers: list[Offer]) -> Choices:
        for files in _newer(offers, Library(settings), report):
            text = _("{title}, in force from {date}")
            text = text.format(title=files[0].title, date=files[0].valid_from)
            report(Outcome(text, is_offer=True))
        return []

    _fetch(choose, [], settings, report)


def download_newer(settings: Settings, report: Report) -> None:
    _fetch(lambda offers: _newer(offers, Library(settings), report), [], settings, report)


def _fetch(
    choose: Callable[[list[Offer]], Choices], wanted: Wanted, settings: Settings, report: Report
) -> None:
    server, library = Server(settings.catalogue_address), Library(settings)
    report(Working(_("BDEW's catalogue"), 0))
    with server.connected(), ThreadPoolExecutor(CONNECTIONS) as pool:
        try:
            offers = catalogue.parse(server.catalogue())
        except EdiEditorError as error:
            names = [name for item in wanted for name in _titles(*item)]
            advice = _by_browser(", ".join(names) or _("the documents"), settings.catalogue_address)
            raise EdiEditorError(f"{error} {advice}") from error
        choices = _readable(choose(offers), report)
        try:
            first_tries = [pool.submit(server.file, files[0].file_id) for files in choices]
            for at, (files, first_try) in enumerate(zip(choices, first_tries, strict=True)):
                progress = progress_of(report, files[0].name, at, len(choices))
                for outcome in _best_form(files, first_try, server, pool, library, progress):
                    report(outcome)
        finally:
            pool.shutdown(cancel_futures=True)


def _titles(kind: str, version: str) -> list[str]:
    if kind == EBD or kind in TITLES:
        title = TITLES.get(kind, "Entscheidungsbaum-Diagramme und Codelisten")
        return [f"{title} {version}".strip()]
    return [f"{kind} MIG {version}", f"{kind} AHB"]


def _by_browser(names: str, address: str) -> str:
    text = _("You can fetch {names} in a browser from {address}, and import the files.")
    return text.format(names=names, address=address)


def _readable(choices: Choices, report: Report) -> Choices:
    found = []
    for files in choices:
        if readable := [offer for offer in files if offer.is_readable]:
            found.append(readable)
        else:
            text = _("{name} is free only as a PDF, from which it cannot be read.")
            report(Outcome(text.format(name=files[0].name), is_failure=True))
    return found


def _best_form(
    files: list[Offer],
    first_try: Future[bytes],
    server: Server,
    pool: ThreadPoolExecutor,
    library: Library,
    progress: Progress,
) -> list[Outcome]:
    """If the Word file is damaged or reads badly, the PDF of the same edition may do."""
    first = files[0]
    outcomes = imported(first_try.result, first.name, library, progress)
    if not outcomes[0].is_failure:
        return outcomes
    failure = outcomes[0].text
    is_reachable = not isinstance(first_try.exception(), Unreachable)
    others = [item for item in files[1:] if item.edition == first.edition and is_reachable]
    for other in sorted(others, key=lambda item: item.form == first.form)[: _MOST_FORMS - 1]:
        next_try = pool.submit(server.file, other.file_id)
        outcomes = imported(next_try.result, other.name, library, progress)
        if not outcomes[0].is_failure:
            return [Outcome(failure), *outcomes]
    text = failure if first.name in failure else f"{first.name}: {failure}"
    if first_try.exception():
        text += " " + _by_browser(first.title, server.address_of(first.file_id))
    return [Outcome(text, is_failure=True)]


def _choices(offers: list[Offer], wanted: Wanted | None, day: date, report: Report) -> Choices:
    choices = catalogue.in_force(offers, day) if wanted is None else []
    if wanted is None and not choices:
        text = _("BDEW's catalogue offers no free guide that is in force today.")
        report(Outcome(text, is_failure=True))
    for kind, version in wanted or ():
        found, name = catalogue.for_version(offers, kind, version, day), f"{kind} {version}".strip()
        choices += [files for files in found if files not in choices]
        if not found:
            text = _("BDEW's catalogue offers no free guide for {name}.")
            report(Outcome(text.format(name=name), is_failure=True))
        elif {files[0].kind for files in found} == {MIG}:
            report(Outcome(_("BDEW's catalogue offers no free AHB for {name}.").format(name=name)))
    return choices


def _is_installed(offer: Offer, library: Library) -> bool:
    if offer.kind == AHB:
        books = library.editions(AHB, offer.types[0], "*")
        stored = [e for e in books if e.about.source_name == offer.name]
    else:
        stored = library.editions(offer.kind, offer.types[0], offer.version)
    return any(edition.about.edition >= offer.edition for edition in stored)


def _newer(offers: list[Offer], library: Library, report: Report) -> Choices:
    """The documents that are newer than what has come with the program or was imported."""
    current = catalogue.not_expired(offers, today())
    found = [files for files in current if not _is_known(files[0], library)]
    if not found:
        report(Outcome(_("BDEW's catalogue has no newer document.")))
    return found


def _is_known(offer: Offer, library: Library) -> bool:
    if offer.kind not in (MIG, AHB):
        return _is_installed(offer, library)
    kind = offer.types[0]
    fitting = [
        v for v in library.versions(kind) if offer.kind == MIG or catalogue.is_for_sector(offer, v)
    ]
    books = [book for version in fitting for book in library.rulebooks(offer.kind, kind, version)]
    same = [book for book in books if book.provenance.version == offer.version]
    if same:
        return any(book.provenance.edition >= offer.edition for book in same)
    # The catalogue may not yet say that it ends. A guide that begins later has replaced it.
    return any(book.valid_from > offer.valid_from for book in books)
