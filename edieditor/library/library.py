"""The guides at hand: built in, imported and shared. Each is read when a message needs it."""

import re
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.guides import built_in, use_cases
from edieditor.guides.code_lists import USE_CASES
from edieditor.guides.joining import join
from edieditor.guides.model import BUILT_IN, IMPORTED, SHARED, Guide
from edieditor.guides.store import AHB, EBD, LIST, MIG, Edition, Store
from edieditor.guides.use_cases import UseCase
from edieditor.i18n import _
from edieditor.importers.mako import location
from edieditor.importers.mako.extract import Pair
from edieditor.library import editions, versions, wheels
from edieditor.library.answer_codes import AnswerCodes
from edieditor.library.code_lists import CodeLists
from edieditor.library.editions import Rulebook
from edieditor.library.packaged import Package, package_at
from edieditor.locations import home
from edieditor.settings import Settings
from edieditor.values import dates


class Listed(NamedTuple):
    """One version of one type, as the edition in use describes it."""

    type: str
    version: str
    name: str
    edition: str
    source: str
    editions: tuple[Edition, ...] = ()
    """The stored ones: MIGs before AHBs, and the latest first."""
    has_guide: bool = True
    """False while only an AHB is there."""
    extraction: str = ""

    @property
    def title(self) -> str:
        return f"{self.type} {self.version}"


class Library:
    """A snapshot: after an import or a removal, make a new one.

    Where a method takes a `day`, None means today.
    """

    def __init__(self, settings: Settings | None = None) -> None:
        shared = (settings or Settings.load()).shared_guides
        self.user_store = Store(home() / "guides")
        self._stores = [self.user_store, *([Store(Path(shared), is_shared=True)] if shared else [])]
        self._prepared: set[tuple[str, str]] = set()
        self._use_cases: dict[tuple[Guide, Rulebook, str], UseCase | None] = {}
        self._problems: list[str] = []
        # Types, versions and days come from the messages, so what is kept for them is bounded.
        self.guide = lru_cache(maxsize=1024)(self._guide)
        self.versions = lru_cache(maxsize=1024)(self._versions)
        self.has_ahb = lru_cache(maxsize=1024)(self._has_ahb)
        self.due_instead = lru_cache(maxsize=1024)(self._due_instead)
        self.use_case_name = lru_cache(maxsize=10_000)(self._use_case_name)
        self._imported = lru_cache(maxsize=1024)(self._find_imported)
        self._ahbs = lru_cache(maxsize=1024)(self._find_ahbs)

    # Sources

    @cached_property
    def _unindexed_packages(self) -> list[Package]:
        found = []
        for store in self._stores:
            for version, path in wheels.stored(store.root).items():
                if not store.is_newer(path, wheels.FORMAT):
                    found.append(package_at(path, SHARED if store.is_shared else IMPORTED, version))
        if installed := location.installed_file():
            return [*found, package_at(installed, BUILT_IN)]
        if not found:
            self._problems.append(
                _(
                    "The current guides were not found in the package makotest, so most messages "
                    "get only an outline. Please install edieditor again, or import a wheel of "
                    "makotest."
                )
            )
        return found

    @cached_property
    def packages(self) -> list[Package]:
        """The newest first."""
        readable = [package for package in self._unindexed_packages if package.pairs]
        return sorted(
            readable, key=lambda p: [*map(int, re.findall(r"\d+", p.version))], reverse=True
        )

    @cached_property
    def pairs(self) -> dict[Pair, Package]:
        """If several packages have a pair, the newest counts, since it knows when that ends."""
        found = {
            (pair.type, pair.version, pair.ahb_version): (pair, package)
            for package in reversed(self.packages)
            for pair in package.pairs
        }
        return dict(found.values())

    @cached_property
    def _shipped(self) -> set[tuple[str, str]]:
        """The types and versions whose guides are in `resources` or in a package."""
        return {*built_in.guide_files(), *((pair.type, pair.version) for pair in self.pairs)}

    def problems(self) -> list[str]:
        """What was found wrong with the guides so far."""
        unreadable = [package.problem for package in self._unindexed_packages if package.problem]
        damaged = (text for store in self._stores for text in store.problems.values())
        return [*self._problems, *unreadable, *damaged]

    def signature(self) -> list[str]:
        """Changes when any guide does."""
        digests = (edition.about.digest for edition in self.editions("*", "*", "*"))
        return sorted([*digests, *(package.signature for package in self._unindexed_packages)])

    def editions(self, kind: str, message_type: str, version: str) -> list[Edition]:
        """BDEW's own documents, the latest first."""
        found = (e for store in self._stores for e in store.editions(kind, message_type, version))
        return editions.latest_first(list(found))

    def _find_imported(self, kind: str, message_type: str, version: str) -> list[Rulebook]:
        found = [] if "*" in (message_type, version) else self.editions(kind, message_type, version)
        return list(map(editions.imported, found))

    def packaged(self, kind: str, message_type: str, version: str) -> list[Rulebook]:
        found: dict[str, Rulebook] = {}
        for package in self.packages:
            for book in package.rulebooks(kind, message_type, version):
                found.setdefault(book.provenance.version, book)
        return list(found.values())

    def rulebooks(self, kind: str, message_type: str, version: str) -> list[Rulebook]:
        """All editions, whether they are in use or not."""
        return [
            *self._imported(kind, message_type, version),
            *self.packaged(kind, message_type, version),
        ]

    def preparing(self, message_type: str, version: str) -> Iterator[None]:
        """Converts and loads what such a message needs, in short steps. Later there are none."""
        shipped = built_in.guide(message_type, version)
        if (shipped and shipped.edition) or (message_type, version) in self._prepared:
            return
        for package in self._unindexed_packages:
            yield from package.indexing()
        known = self.versions(message_type)
        lender = next(iter(versions.by_nearness(version, known)), "")
        for pair, package in self.pairs.items():
            if pair.type == message_type and (pair.version == version or version not in known):
                yield from package.preparing(pair, AHB)
                if pair.version == lender:
                    yield from package.preparing(pair, MIG)
        if not built_in.guide(message_type, lender) and self._migs(message_type, lender):
            yield None
            self.guide(message_type, lender)
            yield None
        if version in known:
            self._prepared.add((message_type, version))

    # Guides

    def _versions(self, message_type: str) -> list[str]:
        """Those that have a MIG."""
        stored = [] if message_type == "*" else self.editions(MIG, message_type, "*")
        shipped = {version for kind, version in self._shipped if kind == message_type}
        return sorted(shipped | {edition.about.version for edition in stored})

    def _migs(self, message_type: str, version: str) -> list[Rulebook]:
        """Those that take precedence over a guide in `resources`, the best first."""
        imported = self._imported(MIG, message_type, version)
        packaged = self.packaged(MIG, message_type, version)
        # On a tie the guide in `resources` wins, since it also has the rules from the remarks.
        if shipped := built_in.guide(message_type, version):
            imported = [book for book in imported if book.provenance.edition > shipped.edition]
        older = [book for book in imported if any(other.is_newer_than(book) for other in packaged)]
        return [*(book for book in imported if book not in older), *packaged, *older]

    def _guide(self, message_type: str, version: str) -> Guide | None:
        for book in self._migs(message_type, version):
            try:
                return book.guide
            except editions.DAMAGE:
                book.give_up()
            except EdiEditorError as error:
                self._problems.append(str(error))
        return built_in.guide(message_type, version)

    def outline(self, message_type: str) -> Guide | None:
        return built_in.outline(message_type)

    def nearest_guide(self, message_type: str, version: str) -> Guide | None:
        """The guide from which a version without one borrows its names."""
        known = versions.by_nearness(version, self.versions(message_type))
        return next(filter(None, (self.guide(message_type, other) for other in known)), None)

    def listing(self) -> list[Listed]:
        stored: dict[tuple[str, str], list[Edition]] = {name: [] for name in self._shipped}
        for edition in self.editions(MIG, "*", "*") + self.editions(AHB, "*", "*"):
            stored.setdefault((edition.about.type, edition.about.version), []).append(edition)
        return [self._listed(*name, tuple(found)) for name, found in sorted(stored.items())]

    def other_documents(self) -> list[Edition]:
        """Those that are no guide of a message type, such as the decision trees."""
        return [e for e in self.editions("*", "*", "*") if e.about.kind not in (MIG, AHB)]

    def _listed(self, message_type: str, version: str, stored: tuple[Edition, ...]) -> Listed:
        shipped, outline = built_in.guide(message_type, version), self.outline(message_type)
        migs = [book.provenance for book in self._migs(message_type, version)]
        migs += [shipped.provenance] if shipped and shipped.provenance else []
        used = migs[0] if migs else self._imported(AHB, message_type, version)[0].provenance
        if shipped and used is shipped.provenance:
            name = shipped.name
        elif stored and not used.extraction:
            name = stored[0].about.name
        else:
            name = outline.name if outline else ""
        edition, source, extraction = used.edition, used.source, used.extraction
        return Listed(message_type, version, name, edition, source, stored, bool(migs), extraction)

    # Days

    def in_force(self, message_type: str, day: date | None = None) -> list[str]:
        """One version, or one each for electricity and gas. Empty for a day before those known."""
        iso = (day or today()).isoformat()
        begun = [
            pair for pair in self.pairs if pair.type == message_type and pair.valid_from <= iso
        ]
        latest = {versions.track(p.version): p for p in sorted(begun, key=lambda p: p.valid_from)}
        return sorted(p.version for p in latest.values() if iso <= (p.valid_until or iso))

    def day_in_force(self, message_type: str, version: str, near: date | None) -> date | None:
        """The nearest day on which this version is known to be in force."""
        day, books = near or today(), self.packaged(AHB, message_type, version)
        nearest = (book.nearest_day(day) for book in books)
        return min(nearest, key=lambda other: abs(other - day), default=None)

    def _due_instead(self, message_type: str, version: str, day: date) -> list[str]:
        """The versions in force on the day, if this one surely is not."""
        due = self.in_force(message_type, day)
        due = [v for v in due if versions.track(v) == versions.track(version)] or due
        shipped = built_in.guide(message_type, version)
        if version in due or (shipped and shipped.edition):
            return []
        if any((pair.type, pair.version) == (message_type, version) for pair in self.pairs):
            return due
        # A higher number may be a version that has come out since.
        number = versions.number(version)
        is_older = number is not None and all(
            number < (versions.number(v) or 0) or versions.track(v) > versions.track(version) == ""
            for v in due
        )
        return due if is_older else []

    # Answer codes and code lists

    @cached_property
    def answer_codes(self) -> AnswerCodes:
        return AnswerCodes(self.editions(EBD, EBD, "*"))

    @cached_property
    def code_lists(self) -> CodeLists:
        return CodeLists(self.editions(LIST, "*", "*"))

    # Use cases

    def _has_ahb(self, message_type: str, version: str) -> bool:
        return any(find(AHB, message_type, version) for find in (self._imported, self.packaged))

    def use_case_editions(
        self, message_type: str, version: str, day: date | None = None
    ) -> Mapping[str, Rulebook]:
        """For each use case, its AHB. Only an AHB's latest edition counts: it may drop some."""
        return self._ahbs(message_type, version, day or today())

    def _find_ahbs(self, message_type: str, version: str, day: date) -> dict[str, Rulebook]:
        found: dict[str, Rulebook] = {}
        misread: set[str] = set()
        imported = self._imported(AHB, message_type, version)
        for book in editions.ahbs_for(day, imported, self.packaged(AHB, message_type, version)):
            # Titles are unreliable. Editions of one AHB are known by sharing use cases.
            if found.keys().isdisjoint(book.use_cases):
                found.update(dict.fromkeys(book.use_cases, book))
                misread.update(book.misread)
            found.update(dict.fromkeys(misread.intersection(book.use_cases) - found.keys(), book))
        return found

    def use_case(self, guide: Guide, identifier: str, day: date | None = None) -> UseCase | None:
        """Only this one is read and joined."""
        book = self.use_case_editions(guide.type, guide.version, day).get(identifier)
        return self.joined(guide, book, identifier) if book else None

    def joined(self, guide: Guide, book: Rulebook, identifier: str) -> UseCase | None:
        if (guide, book, identifier) not in self._use_cases:
            use_case = None
            try:
                data = book.read(use_cases.file_name(identifier))
                if data["format"] <= use_cases.FORMAT:
                    use_case = join(guide, data, book.provenance)
            except editions.DAMAGE:
                book.give_up()
                self._imported.cache_clear()
                self._ahbs.cache_clear()
                self.has_ahb.cache_clear()
            self._use_cases[guide, book, identifier] = use_case
        return self._use_cases[guide, book, identifier]

    def _use_case_name(self, message_type: str, version: str, identifier: str) -> str:
        """From the nearest version that knows it. Empty if none does.

        BDEW's own MIG has the fuller names. Of an extraction, those of the AHB are better.
        """
        for other in versions.by_nearness(version, {*self.versions(message_type), version}):
            packaged = self.packaged(AHB, message_type, other)
            guide = None if packaged else self.guide(message_type, other)
            naming = use_cases.naming_segments(guide) if guide else ()
            books = packaged + self._imported(AHB, message_type, other)
            lists = [*(spec.fields[1].codes for spec in naming), *(b.use_cases for b in books)]
            if name := next(filter(None, (names.get(identifier) for names in lists)), ""):
                return name
        return self.code_lists.on(None).name(USE_CASES, identifier)


def today() -> date:
    return datetime.now(dates.german_zone()).date()
