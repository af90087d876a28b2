"""An overview as HTML, for a report and for printing.

It uses only what Qt's rich text can lay out. All text from a message is escaped here.
"""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from edieditor import limits
from edieditor.guides import families
from edieditor.i18n import _, counted
from edieditor.meaning import overview
from edieditor.meaning.facts import Display, Fact, FactRow, nested, table_of
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.overview import Overview

_COLOURS = {REJECTED: "#b3261e", ACCEPTED: "#1b6e2d", None: "#000000"}
_SIGNS = {ACCEPTED: "✔ ", REJECTED: "✖ ", None: ""}
_RULED = "border-bottom:1px solid #bbbbbb; padding:2px 5px"
_MOST_GROUNDS, _INDENT = 50, 14
_LONGEST_LINE = 24
_LONGEST_CODE, _LONGEST_UNBROKEN = 20, 14


def html(shown: Overview) -> str:
    """With nothing folded."""
    details = [*shown.details, *filter(None, [shown.head])]
    notes = dict.fromkeys(fact.note for fact in nested([*shown.facts, *details]) if fact.note)
    unsaid = (note for note in notes if all(note != ground.note for ground in shown.grounds))
    origins = (_("Names of codes: {origin}").format(origin=note) for note in unsaid)
    parts = (_heading(shown), _outcome(shown), _list(shown.facts), *_blocks(details))
    return "".join((*parts, *(f"<p>{_note(origin)}</p>" for origin in origins)))


def _muted(text: str) -> str:
    return f'<span style="color:#555555">{escape(text)}</span>'


def _note(text: str) -> str:
    return f"<small>{_muted(text)}</small>" if text else ""


def _more(count: int) -> str:
    text = _("{count} more are not shown here.").format(count=counted(count))
    return f"<p>{_muted(text)}</p>" if count > 0 else ""


def _heading(shown: Overview) -> str:
    sender, recipient, day = (escape(fact.text) for fact in overview.parties(shown.transaction))
    return (
        f'<p style="margin:0; font-size:large"><b>{escape(shown.title)}</b></p>'
        f'<p style="margin:3px 0 8px 0">{sender} → {recipient} {_muted("·")} {day}</p>'
    )


def _outcome(shown: Overview) -> str:
    verdict = _SIGNS[shown.outcome] + shown.verdict
    start = f'<p style="margin:4px 0 4px 0"><b style="color:{_COLOURS[shown.outcome]}">{verdict}'
    found = []
    for ground in shown.grounds[:_MOST_GROUNDS]:
        lines = [
            f"{start}{': ' if ground.name else ''}{escape(ground.name)}</b>",
            escape(ground.code_in_words),
            *(_muted(detail) for detail in ground.details if detail),
            _note(ground.note),
        ]
        found.append("<br>".join(filter(None, lines)) + "</p>")
    plain = f"{start}</b></p>" if shown.verdict else ""
    return ("".join(found) or plain) + _more(len(shown.grounds) - _MOST_GROUNDS)


def _blocks(facts: Sequence[Fact]) -> Iterator[str]:
    """A table of its own is as wide as the page, and repeats its head on each page."""
    for display, same in groupby(facts, lambda fact: fact.display):
        if display is Display.TABLE:
            for fact in same:
                title = f"<b>{escape(fact.label)}</b> {escape(fact.text)}"
                yield f'<p style="margin:10px 0 0 0">{title}</p>{_table(fact)}'
        elif display is Display.TOTALS:
            yield from (_totals(fact.facts) for fact in same)
        else:
            yield _list(list(same))


def _list(facts: Sequence[Fact], depth: int = 0) -> str:
    rows = "".join(_list_rows(facts, depth))
    style = "" if depth else ' style="margin-top:6px"'
    return (
        f'<table width="100%" cellspacing="0" cellpadding="2"{style}>{rows}</table>' if rows else ""
    )


def _list_rows(facts: Sequence[Fact], depth: int) -> Iterator[str]:
    """The facts inside a fact are indented below it."""
    style = f'style="padding-left:{depth * _INDENT}px; padding-right:12px"'
    for fact in facts:
        label = f"<b>{escape(fact.label)}</b>" if fact.facts else _muted(fact.label)
        text = escape(fact.text)
        text = f"<b>{text}</b>" if fact.role == families.AMOUNT else text
        if text:
            yield f'<tr><td width="40%" {style}>{label}</td><td>{text}</td></tr>'
        else:
            yield f'<tr><td colspan="2" {style}>{label}</td></tr>'
        if fact.display is Display.TABLE:
            yield f'<tr><td colspan="2" {style}>{_table(fact)}</td></tr>'
        else:
            yield from _list_rows(fact.facts, depth + 1)


def _table(fact: Fact) -> str:
    titles, is_figure, rows = table_of(fact._replace(facts=fact.facts[: limits.PRINTED_ROWS]))
    styles = [_column_style(rows, at, is_figure=is_figure[at]) for at in range(len(titles))]
    if any(row.details for row in rows) and titles:
        # Qt shares the width of a line beneath a row evenly, which squeezes a column of text.
        lengths = [
            _length(rows, at, title, is_figure=is_figure[at]) for at, title in enumerate(titles)
        ]
        shares = (100 * length // sum(lengths) for length in lengths)
        styles = [f'width="{share}%" {style}' for share, style in zip(shares, styles, strict=True)]
    has_names = any(row.fact.label or row.fact.text for row in rows)

    def line(name: str, texts: list[str]) -> str:
        cells = [('style="', name)] if has_names else []
        cells += zip(styles, texts, strict=True)
        return f"<tr>{''.join(_cell(style, text) for style, text in cells)}</tr>"

    lines = [f"<thead>{line('', list(map(_muted, titles)))}</thead>"]
    for row in rows:
        name = escape(f"{row.fact.label} {row.fact.text}".strip())
        name = f'<b style="color:{_COLOURS[REJECTED]}">≠ {name}</b>' if row.fact.differs else name
        lines.append(line(name, [escape(cell.text) if cell else "" for cell in row.cells]))
        if row.details:
            span = len(styles) + 1 if has_names else max(len(styles), 1)
            lines.append(f'<tr><td colspan="{span}">{"".join(_beneath(row.details))}</td></tr>')
    start = '<table width="100%" cellspacing="0" style="margin-top:4px; border-collapse:collapse">'
    return f"{start}{''.join(lines)}</table>{_more(len(fact.facts) - len(rows))}"


def _beneath(facts: Sequence[Fact], depth: int = 1) -> Iterator[str]:
    """As plain lines, since a table in a row would squeeze the columns of the outer one."""
    for fact in facts:
        text = f"{_muted(fact.label + ':' if fact.text else fact.label)} {escape(fact.text)}"
        yield f'<p style="margin:1px 0">{"&nbsp;" * 4 * depth}{text}</p>'
        yield from _beneath(fact.facts, depth + 1)


def _cell(style: str, text: str) -> str:
    return f'<td {style}{_RULED}">{text}</td>'


def _length(rows: list[FactRow], column: int, title: str, *, is_figure: bool) -> int:
    """The room that a column needs, in characters."""
    longest = max(len(cell.text) for row in rows if (cell := row.cells[column]))
    return 2 + max(len(title), min(longest, _LONGEST_UNBROKEN if is_figure else _LONGEST_LINE))


def _column_style(rows: list[FactRow], column: int, *, is_figure: bool) -> str:
    """The start of a cell's attributes, up to the middle of its style."""
    # An article number that breaks over two lines reads like two numbers.
    texts = [cell.text for row in rows if (cell := row.cells[column])]
    is_short = all(len(text) <= _LONGEST_UNBROKEN for text in texts)
    is_code = all(" " not in text and len(text) <= _LONGEST_CODE for text in texts)
    style = "white-space:nowrap; " if is_short or is_code else ""
    return f'align="right" style="{style}' if is_figure else f'style="{style}'


def _totals(totals: Sequence[Fact]) -> str:
    rows = []
    for total in totals:
        for fact in nested([total]):
            text = escape(fact.text) if fact is total else _note(fact.text)
            label = _muted(fact.label) if fact is total else _note(fact.label)
            rows.append(
                f'<tr><td align="right" width="100%">{label}</td>'
                '<td align="right" style="white-space:nowrap; padding:1px 5px 1px 16px">'
                f"{f'<b>{text}</b>' if fact is totals[-1] else text}</td></tr>"
            )
    return f'<table width="100%" style="margin-top:4px">{"".join(rows)}</table>'
