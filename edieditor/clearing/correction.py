"""A rejected file while the clerk corrects it: what was sent, and which faults are mended."""

from collections.abc import Iterator

from edieditor.clearing import locating, report
from edieditor.clearing.opinion import Opinions, Stance, opinion
from edieditor.clearing.original import Original
from edieditor.clearing.places import Location
from edieditor.document.document import Document
from edieditor.document.snapshots import Snapshot
from edieditor.meaning.answers import Answer
from edieditor.rules.fault import ERROR
from edieditor.syntax.source import Change, Source


class Correction:
    def __init__(self, document: Document, answer: Answer, answer_source: Source) -> None:
        self.document, self.answer, self.answer_source = document, answer, answer_source
        document.evidence = document.evidence or document.path
        self.sent = Snapshot.as_saved(document)
        self.copied: Snapshot | None = None
        """The corrected file, before its copy got new references and lost the accepted parts."""
        self.opinions: Opinions = {}
        self.locations: list[Location] = []
        self._as_located: list[list[str]] = []
        """For each location, the text of its segments."""
        self._added: list[list[int]] = []
        """For each location, the pieces that were put into its gap."""

    def locate(self) -> Iterator[Location]:
        """One at a time, for a file whose check has ended."""
        locator = locating.Locator(Original(self.document.analysis))
        for complaint in self.answer.complaints[len(self.locations) :]:
            location = locator.locate(complaint)
            self.locations.append(location)
            self._as_located.append(self._texts(location))
            self._added.append([])
            yield location

    def locate_again(self) -> None:
        """After so many pieces have moved that the locations could not follow."""
        locator = locating.Locator(Original(self.document.analysis))
        self.locations[:] = [locator.locate(old.complaint) for old in self.locations]

    def _texts(self, location: Location) -> list[str]:
        pieces = self.document.source.pieces
        return ["".join(pieces[s.index : s.index + 1]) for s in location.spots if not s.is_gap]

    def follow(self, change: Change) -> None:
        if not change.growth:
            return
        removed = range(change.start + len(change.new), change.start + len(change.old))
        new = range(change.start, change.start + len(change.new))
        for location, added in zip(self.locations, self._added, strict=True):
            added[:] = [change.moved(index) for index in added if index not in removed]
            ends = [spot.index for spot in location.spots if spot.is_gap] + added
            if change.start - 1 in ends:
                added += new
            location.spots = tuple(spot.moved(change) for spot in location.spots)
            location.within = location.within and change.moved(location.within)

    def mended(self) -> set[int]:
        """The rows whose place was changed, and where our check finds no error now."""
        original = Original(self.document.analysis)
        if original.analysis.is_pending:
            return set()
        return {row for row in range(len(self.locations)) if self._is_mended(row, original)}

    def _is_mended(self, row: int, original: Original) -> bool:
        analysis, location, added = original.analysis, self.locations[row], self._added[row]
        if not added and self._texts(location) == self._as_located[row]:
            return False
        named = [s.index for s in location.spots if not s.is_gap and s.index < len(analysis.source)]
        findings = [
            *(f for index in added for f in analysis.findings_at(index)),
            *(f for index in named for f in analysis.findings_at(index) if not f.missing),
        ]
        return all(f.severity != ERROR for f in findings) and all(
            opinion(original, location, spot)[0] is not Stance.AGREE for spot in location.spots
        )

    def is_uncorrected(self) -> bool:
        return self.document.source.text() == self.sent.text

    def sections(self, name: str) -> list[report.Section]:
        library, evidence = self.document.analysis.library, self.document.evidence
        is_modified = self.document.history.is_modified
        now = self.copied.opened(library) if self.copied and not is_modified else self.document
        sent = self.sent.opened(library).analysis
        name = evidence.name if evidence else name
        return report.clearing_sections(self.answer, sent, now.analysis, name, self.opinions)
