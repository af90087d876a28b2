"""The files at hand for judging a request, and the results as JSON."""

import argparse
from collections.abc import Callable
from pathlib import Path

from edieditor.assessing import nearby
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.evidence import Amendment, Value
from edieditor.assessing.verdicts import CodeVerdict
from edieditor.clearing.folder_files import FolderFile
from edieditor.cli.output import note, nothing_found


def files_at_hand(arguments: argparse.Namespace, messages: list[Path]) -> FilesAtHand:
    if missing := [path for path in arguments.others if not path.exists()]:
        raise nothing_found(missing[0])
    found = nearby.for_command(arguments.others, messages)
    files = found.read(arguments.library)
    for text in found.notes:
        note(text)
    return files


def _full_name(file: FolderFile) -> str:
    return str(file.root / file.label)


def value_as_json(value: Value, name_of: Callable[[FolderFile], str]) -> dict[str, object]:
    place = value.place
    return {
        "label": value.label,
        "text": value.text,
        "source": value.source,
        "path": name_of(place.file) if place and place.file else None,
        "segment": place.segment if place else None,
    }


def fix_as_json(fix: Amendment | None) -> dict[str, object] | None:
    return {"label": fix.label, "segment": fix.place.segment, "value": fix.value} if fix else None


def verdict_as_json(verdict: CodeVerdict) -> dict[str, object]:
    result = verdict.result
    return {
        "text": f"{verdict.headline} {verdict.why}".strip(),
        "step": result.step.number if result else None,
        "question": result.step.text if result else None,
        "values": [value_as_json(value, _full_name) for value in verdict.evidence],
        "evidence": list(map(_full_name, result.files)) if result else [],
        "open_before": [earlier.step.number for earlier in verdict.open_before],
        "fix": fix_as_json(verdict.fix),
        "fix_for_today": fix_as_json(verdict.fix_for_today),
    }
