"""Findings and explained rejections as a report: JSON, HTML, or plain text for a mail."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from edieditor import limits, partners
from edieditor.clearing import diff, locating, places
from edieditor.clearing.opinion import Opinions, opinion
from edieditor.clearing.original import Original
from edieditor.clearing.places import Location, Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.views import json_data
from edieditor.document.views.wording import depth_name, severity_name, totals
from edieditor.i18n import _, counted, language, printable
from edieditor.meaning import answers, listing, page, summary
from edieditor.meaning.answers import Answer
from edieditor.meaning.overview import Overview, reading
from edieditor.meaning.transactions import transactions_to_show
from edieditor.steps import completed

_MOST_IN_FULL = 10
_STYLE = (
    "body{font-family:sans-serif}table{border-collapse:collapse}"
    ".list td,.list th{border:1px solid #999;padding:4px;text-align:left;vertical-align:top}"
)


@dataclass
class Section:
    title: str
    lines: list[str] = field(default_factory=list)
    table: Sequence[tuple[str, ...]] = ()
    """With its head."""
    html: str = ""
    """In place of all the rest, where a page has a layout of its own."""


def _position(original: Analysis | None, spot: Spot | None) -> dict[str, int | None]:
    if not (original and spot and original.source.is_segment(spot.index)):
        return {"segment": None, "element": None, "component": None}
    number = original.source.number(spot.index)
    return {"segment": number, "element": spot.element, "component": spot.component}


def explanation(answer: Answer, original: Analysis | None) -> dict[str, Any]:
    """Without an original, `belongs` is null and there are no positions."""
    belongs = original and locating.belongs(answer, original)
    if belongs is False:
        return {"belongs": False, "errors": [], "text": _("The two files do not belong together.")}
    answer = locating.for_file(answer, original)
    locations, sent = locating.locate(answer, original), Original(original) if original else None
    errors = [
        {
            "code": location.complaint.code,
            "list": location.complaint.tree or None,
            "text": location.complaint.text,
            **_position(original, location.spot),
            "missing": bool(location.spot and location.spot.is_gap),
            "certainty": location.certainty.value,
            "candidates": [_position(original, spot) for spot in location.spots],
            "our_check": sent and opinion(sent, location, location.spot)[0].value,
        }
        for location in locations
    ]
    return {
        "belongs": belongs,
        "type": answer.kind,
        "accepted": answer.is_accepted,
        "text": f"{answer.headline()} {answer.hint}".strip(),
        "errors": errors,
    }


def details(
    location: Location, original: Original | None, opinions: Opinions | None = None
) -> list[str]:
    complaint = location.complaint
    named = [] if original and location.spots else complaint.segment_named()
    lines = [complaint.meaning.cause, *complaint.where(), *named, *complaint.said(), location.note]
    if original:
        if location.spots or not location.note:
            lines.append(places.certainty_in_words(location.certainty))
        lines += [f"→ {places.described(original.analysis, spot)}" for spot in location.spots]
        known = opinions.get(complaint.index) if opinions else None
        lines += known.lines if known else [opinion(original, location, location.spot)[1]]
    return list(filter(None, lines))


def rejection_sections(
    answer: Answer, original: Analysis | None, opinions: Opinions | None = None
) -> list[Section]:
    if original and not locating.belongs(answer, original):
        return [Section(_("The two files do not belong together."))]
    answer, sent = locating.for_file(answer, original), Original(original) if original else None
    numbered = enumerate(locating.locate(answer, original), 1)
    return [
        Section(f"{answer.kind}: {answer.headline()}", [answer.hint] if answer.hint else []),
        *(
            Section(f"{n}. {location.complaint.title}", details(location, sent, opinions))
            for n, location in numbered
        ),
    ]


def changes_section(sent: Analysis, corrected: Analysis) -> Section:
    rows = diff.compare(sent, corrected, diff.DiffOptions())
    lines = [_change(found) for found in diff.differences(sent, corrected, rows)]
    return Section(_("Changed since it was sent"), lines[: limits.FINDINGS])


def _change(difference: dict[str, Any]) -> str:
    if difference["kind"] == "added":
        text, side = _("Added as segment {number}: {text}"), difference["b"]
    elif difference["kind"] == "removed":
        text, side = _("Removed, was segment {number}: {text}"), difference["a"]
    else:
        return str(difference["text"])
    return text.format(number=side["segment"], text=printable(side["value"], 200))


def clearing_sections(
    answer: Answer, sent: Analysis, corrected: Analysis, name: str, opinions: Opinions
) -> list[Section]:
    """The rejection is judged by what was sent, whatever has been corrected since."""
    changes = changes_section(sent, corrected)
    rejection = [
        *overview_sections(sent),
        *rejection_sections(answer, sent, opinions),
        findings_section(sent, name),
    ]
    if not changes.lines:
        return rejection
    after = findings_section(corrected, name)
    after.title = _("Check after the changes")
    return [*rejection, changes, after]


def findings_section(analysis: Analysis, name: str) -> Section:
    analysis.finish()
    kinds = (_kind_of(message) for message in analysis.messages if message.extent.has_header)
    lines, findings = [*dict.fromkeys(kinds), totals(analysis.total)], analysis.findings()
    if undecided := sum(message.verdict.undecided for message in analysis.messages):
        lines.append(_("undecided rules: {count}").format(count=undecided))
    if omitted := sum(json_data.counts(analysis).values()) - len(findings):
        lines.append(_("{count} more findings are not listed.").format(count=counted(omitted)))
    rows = [
        (severity_name(f.severity), f.where, f"{f.fault.text} {f.fault.detail}".strip())
        for f in findings
    ]
    table = [(_("Kind"), _("Place"), _("Finding")), *rows] if rows else []
    return Section(_("Check of {name}").format(name=name), lines, table)


def _kind_of(message: Message) -> str:
    name = printable(f"{message.type} {message.version} {message.use_case()[0]}".strip())
    parties = message.surroundings.sender, message.surroundings.recipient
    return f"{name} · {' → '.join(map(partners.label, parties))} · {depth_name(message.checked)}"


def overview_sections(
    analysis: Analysis, pieces: range | None = None, *, is_explained: bool = False
) -> list[Section]:
    """Each transaction in full, or one table if there are many.

    If a rejection `is_explained` beside its original, the places of its errors are left to that.
    """
    transactions = list(transactions_to_show(analysis, pieces))
    is_brief = len(transactions) > _MOST_IN_FULL
    found = [completed(reading(transaction, is_brief=is_brief)) for transaction in transactions]
    if not is_brief:
        return [_in_full(overview, is_explained=is_explained) for overview in found]
    rows = list(map(listing.row_of, found))
    keys = listing.filled_columns(rows)
    cells = (tuple(row.cells.get(key, "") for key in keys) for row in rows[: limits.FINDINGS])
    head = tuple(listing.columns()[key] for key in keys)
    return [Section(listing.title(rows), [listing.totals(rows)], [head, *cells])]


def _in_full(overview: Overview, *, is_explained: bool) -> Section:
    if is_explained:
        overview.grounds = [ground._replace(details=[]) for ground in overview.grounds]
    title, *lines = *summary.lines(overview), *summary.head_lines(overview)
    return Section(title, lines, html=page.html(overview))


def sections(analysis: Analysis, name: str, original: Analysis | None = None) -> list[Section]:
    answer = answers.read(analysis)
    is_explained = answer and answer.complaints and original and locating.belongs(answer, original)
    return [
        *overview_sections(analysis, is_explained=bool(is_explained)),
        *(rejection_sections(answer, original) if answer else ()),
        findings_section(analysis, name),
    ]


def as_text(parts: list[Section]) -> str:
    def lines(section: Section) -> list[str]:
        rows = (f"- {': '.join(row)}" for row in section.table[1:])
        return [section.title, *(f"  {line}" for line in (*section.lines, *rows))]

    return "\n\n".join("\n".join(lines(section)) for section in parts) + "\n"


def as_mail(parts: list[Section]) -> str:
    opening = _("Dear Sir or Madam,") + "\n\n" + _("please look into the following.")
    return f"{opening}\n\n{as_text(parts)}\n" + _("Kind regards") + "\n"


def as_html(parts: list[Section]) -> str:
    def tagged(tag: str, text: str) -> str:
        return f"<{tag}>{html.escape(text)}</{tag}>"

    body = []
    for at, section in enumerate(parts):
        if section.html:
            body.append(f"{section.html}<p></p>")
            continue
        body.append(tagged("h3" if at else "h2", section.title))
        body += [tagged("p", line) for line in section.lines]
        rows = (
            "<tr>" + "".join(tagged("td" if number else "th", cell) for cell in row) + "</tr>"
            for number, row in enumerate(section.table)
        )
        body += ['<table class="list" width="100%">', *rows, "</table>"] if section.table else []
    head = f'<meta charset="utf-8">{tagged("title", parts[0].title)}<style>{_STYLE}</style>'
    opening = f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}</head><body>'
    return "\n".join((opening, *body, "</body></html>\n"))
