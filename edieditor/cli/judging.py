"""What `explain` says of a business rejection, and the files at hand for it."""

import argparse
from pathlib import Path

from edieditor.assessing import nearby
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.evidence import Amendment, Value
from edieditor.assessing.verdicts import CodeVerdict
from edieditor.cli.output import note
from edieditor.errors import EdiEditorError
from edieditor.i18n import _


def add_other_files(parser: argparse.ArgumentParser, help_text: str = "") -> None:
    parser.add_argument(
        "--with",
        dest="others",
        metavar="PATH",
        nargs="+",
        action="extend",
        default=[],
        type=Path,
        help=help_text
        or _("the files or folders to look in, in place of the message's own folder"),
    )


def files_at_hand(arguments: argparse.Namespace, messages: list[Path]) -> FilesAtHand:
    if missing := [path for path in arguments.others if not path.exists()]:
        raise EdiEditorError(_("There are no EDIFACT files in {path}.").format(path=missing[0]))
    found = nearby.for_command(arguments.others, messages)
    files = found.read(arguments.library)
    for text in found.notes:
        note(text)
    return files


def _value_as_json(value: Value) -> dict[str, object]:
    place = value.place
    file = place.file if place else None
    return {
        "label": value.label,
        "text": value.text,
        "source": value.source,
        "path": str(file.root / file.label) if file else None,
        "segment": place.segment if place else None,
    }


def _fix_as_json(fix: Amendment | None) -> dict[str, object] | None:
    return {"label": fix.label, "segment": fix.place.segment, "value": fix.value} if fix else None


def verdict_as_json(verdict: CodeVerdict) -> dict[str, object]:
    result = verdict.result
    return {
        "text": f"{verdict.headline} {verdict.why}".strip(),
        "step": result.step.number if result else None,
        "question": result.step.text if result else None,
        "values": [_value_as_json(value) for value in verdict.evidence],
        "evidence": [str(file.root / file.label) for file in result.files] if result else [],
        "open_before": [earlier.step.number for earlier in verdict.open_before],
        "fix": _fix_as_json(verdict.fix),
        "fix_for_today": _fix_as_json(verdict.fix_for_today),
    }
