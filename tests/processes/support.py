"""The inputs of these tests, and their cases as `cases --json` gives them."""

import re
from datetime import datetime
from pathlib import Path

from edieditor.clearing.cases import telling
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.records import records_of
from tests.support.samples import opened

NB, LF, MSB, OLD_LF = "9900000000003", "9900000000011", "9900000000029", "9900000000037"
_FOLDERS = Path(__file__).parent / "inputs", Path(__file__).parents[1] / "answer_codes" / "inputs"


def path_of(name):
    return next(folder / name for folder in _FOLDERS if (folder / name).exists())


def text_of(name):
    return path_of(name).read_text("latin-1")


def at(stamp, content):
    """With another time in UNB, which is UTC."""
    text = content if isinstance(content, str) else content.source.text()
    return re.sub(r"\+\d{6}:\d{4}\+", f"+{stamp}+", text, count=1)


def joined(*texts):
    joining = Joining([list(records_of(opened(text).analysis)) for text in texts])
    list(joining.steps())
    return joining.cases


def cases(*texts, now="2026-12-23T12:00"):
    moment, names = datetime.fromisoformat(f"{now}+01:00"), [str(n) for n in range(len(texts))]
    return [telling.as_json(case, moment, names) for case in joined(*texts)]


def steps(case):
    return {step["number"]: step["status"] for step in case["steps"] if step["status"] != "other"}
