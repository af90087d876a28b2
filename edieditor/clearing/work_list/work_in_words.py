"""The marks of a case in words, and as JSON."""

from typing import Any

from edieditor.clearing.work_list.marks import DONE, GIVEN, NOTE, REOPENED, Mark, Work
from edieditor.document.checking.meter_values import local
from edieditor.i18n import _, printable


def summary(work: Work) -> str:
    """For a column of the list."""
    count = len(work.notes)
    said = [
        _("done") if work.done else "",
        _("new message") if work.has_news else "",
        f"→ {printable(work.colleague, 40)}" if work.colleague else "",
        _("Notes: {count}").format(count=count) if count else "",
    ]
    return " · ".join(filter(None, said))


def of_mark(mark: Mark) -> str:
    """On one line. Empty for a kind that this release does not know."""
    given = _("{name} gave it to {text}") if mark.text else _("{name} took back the assignment")
    sentences = {
        DONE: _("{name} marked it done"),
        REOPENED: _("{name} opened it again"),
        NOTE: _("Note by {name}: {text}"),
        GIVEN: given,
    }
    text = printable(" ".join(mark.text.split()), len(mark.text))
    return sentences.get(mark.kind, "").format(name=printable(mark.by) or "?", text=text)


def as_json(work: Work) -> dict[str, Any]:
    notes = [{"text": n.text, "by": n.by, "at": local(n.at).isoformat()} for n in work.notes]
    return {"done": work.done is not None, "given_to": work.colleague or None, "notes": notes}
