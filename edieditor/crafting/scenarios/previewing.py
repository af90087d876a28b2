"""What the window lets another process work out before a scenario is written."""

from typing import NamedTuple

from edieditor.crafting.scenarios import planning, playing
from edieditor.crafting.scenarios.planning import Order, ScenarioPlan
from edieditor.crafting.scenarios.playing import File
from edieditor.library.library import Library


class Preview(NamedTuple):
    files: list[File]
    """Of the first location, with what is sent once for all."""
    locations: int
    notes: list[str]


def planned(order: Order, _library: Library) -> ScenarioPlan:
    return planning.plan(order)


def preview(order: Order, library: Library) -> Preview:
    tasks, notes = planned(order, library)
    locations = [task for task in tasks if not task.is_shared]
    shared = [task for task in tasks if task.is_shared]
    played = [playing.play(task, library) for task in (*shared[:1], locations[0])]
    findings = [text for one in played for text in one.findings.values()]
    files = [file for one in played for file in one.files]
    return Preview(files, len(locations), [*notes, *findings[:1]])
