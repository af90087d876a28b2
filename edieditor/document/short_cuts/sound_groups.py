"""Skips the check of a group's structure if a group with the same entries had no fault."""

from collections.abc import Hashable, Iterator

from edieditor.guides.model import GroupSpec
from edieditor.guides.placing import Placement
from edieditor.guides.remark_rules import Demands
from edieditor.rules.structure import StructureCheck

_LONGEST, _MOST_SHAPES = 200, 5000


class SoundGroupCheck(StructureCheck):
    def __init__(
        self, placement: Placement, demands: Demands, within: tuple[int, int], sound: set[Hashable]
    ) -> None:
        super().__init__(placement, demands, within)
        self._sound = sound

    def group(self, group: GroupSpec, start: int, stop: int) -> Iterator[int]:
        if stop - start > _LONGEST:
            yield from super().group(group, start, stop)
            return
        marks, depths = self.placement.entry_marks, self.placement.shared_depth
        shape = group, self.demands, marks[start:stop], bytes(depths[start + 1 : stop])
        if shape in self._sound:
            return
        before = len(self.breaches)
        yield from super().group(group, start, stop)
        is_whole = self.within[0] <= start and stop <= self.within[1]
        if is_whole and len(self.breaches) == before and len(self._sound) < _MOST_SHAPES:
            self._sound.add(shape)
