"""An overview as HTML, for the window, for a report and for printing.

It uses only what Qt's rich text can lay out. All text from a message is escaped here.
"""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import groupby

from edieditor.guides import families
from edieditor.i18n import _, counted
from edieditor.meaning import overview, summary
from edieditor.meaning.facts import Display, Fact, nested, table_of
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.overview import Ground, Overview

PRINT_COLOURS = {
    "text": "#000000",
    "muted": "#555555",
    "line": "#bbbbbb",
    "link": "#000000",
    REJECTED: "#b3261e",
    ACCEPTED: "#1b6e2d",
}

_MOST_GROUNDS = 50
_INDENT = 14
_LONGEST_CODE = 20


class OverviewPage:
    """For paper. The window overrides the methods that add links and pictures."""

    def __init__(
        self, colours: Mapping[str, str] = PRINT_COLOURS, most_rows: int | None = None
    ) -> None:
        self.colours, self._most_rows = colours, most_rows

    def value(self, fact: Fact) -> str:
        return escape(fact.text)

    def beside(self, fact: Fact) -> str:
        return ""

    def beside_ground(self, ground: Ground) -> str:
        return ""

    def chart(self, number: int, shown: Overview) -> str:
        return ""

    def muted(self, html: str) -> str:
        return f'<span style="color:{self.colours["muted"]}">{html}</span>'

    def _note(self, text: str) -> str:
        return f"<small>{self.muted(escape(text))}</small>" if text else ""

    def html(self, shown: Overview) -> str:
        details = [*shown.details, *filter(None, [shown.head])]
        notes = [fact.note for fact in nested([*shown.facts, *details])]
        notes = [note for note in notes if all(note != ground.note for ground in shown.grounds)]
        return "".join(
            (
                self.heading(shown.title, shown),
                self._outcome(shown),
                self._fact_rows(shown.facts),
                self._facts(details),
                *(f"<p>{self._note(_names(note))}</p>" for note in dict.fromkeys(notes) if note),
            )
        )

    def heading(self, title: str, shown: Overview) -> str:
        sender, recipient, day = map(self.value, overview.parties(shown.transaction))
        return (
            f'<p style="margin:0; font-size:large"><b>{escape(title)}</b></p>'
            f'<p style="margin:3px 0 8px 0">{sender} → {recipient} {self.muted("·")} {day}</p>'
        )

    def _outcome(self, shown: Overview) -> str:
        colour = self.colours[shown.outcome or "text"]
        sign = {ACCEPTED: "✔ ", REJECTED: "✖ ", None: ""}[shown.outcome]
        start = f'<p style="margin:4px 0 4px 0"><b style="color:{colour}">{sign}{shown.verdict}'
        found = []
        for ground in shown.grounds[:_MOST_GROUNDS]:
            code = self.value(Fact("", summary.code_of(ground), ground.piece))
            lines = [
                f"{start}{': ' if ground.name else ''}{escape(ground.name)}</b>",
                code + self.beside_ground(ground),
                *(self.muted(escape(detail)) for detail in ground.details if detail),
                self._note(ground.note),
            ]
            found.append("<br>".join(filter(None, lines)) + "</p>")
        plain = f"{start}</b></p>" if shown.verdict else ""
        return ("".join(found) or plain) + self._more(len(shown.grounds) - _MOST_GROUNDS)

    def _fact_rows(self, facts: Sequence[Fact], depth: int = 0) -> str:
        """The facts inside a fact are indented below it."""
        rows = "".join(self._rows(facts, depth))
        return (
            f'<table cellspacing="0" cellpadding="2" style="margin-top:6px">{rows}</table>'
            if rows
            else ""
        )

    def _rows(self, facts: Sequence[Fact], depth: int) -> Iterator[str]:
        for fact in facts:
            value = self.value(fact)
            value = f"<b>{value}</b>" if fact.role == families.AMOUNT else value
            label = escape(fact.label)
            label = f"<b>{label}</b>" if fact.facts else self.muted(label)
            style = f'style="padding-left:{depth * _INDENT}px; padding-right:12px"'
            if fact.text:
                yield f"<tr><td {style}>{label}</td><td>{value}{self.beside(fact)}</td></tr>"
            else:
                yield f'<tr><td colspan="2" {style}>{label}</td></tr>'
            if fact.display is Display.TABLE:
                yield f'<tr><td colspan="2" {style}>{self._table(fact)}</td></tr>'
            else:
                yield from self._rows(fact.facts, depth + 1)

    def _facts(self, facts: Sequence[Fact]) -> str:
        found = []
        for display, same in groupby(facts, lambda fact: fact.display):
            if display is Display.TABLE:
                found += [
                    self._fact_rows([fact._replace(facts=(), display=Display.LIST)])
                    + self._table(fact)
                    for fact in same
                ]
            elif display is Display.TOTALS:
                found += [self._totals(fact.facts) for fact in same]
            else:
                found.append(self._fact_rows(list(same)))
        return "".join(found)

    def _table(self, fact: Fact) -> str:
        table = table_of(fact)
        line = f"border-bottom:1px solid {self.colours['line']}; padding:2px 5px"

        visible = table.rows[: self._most_rows]

        def style_of(column: int) -> str:
            if table.is_figure[column]:
                return 'align="right" style="white-space:nowrap; '
            # An article number that breaks over two lines reads like two numbers.
            texts = [cell.text for row in visible if (cell := row.cells[column])]
            is_code = all(" " not in text and len(text) <= _LONGEST_CODE for text in texts)
            return 'style="white-space:nowrap; ' if is_code else 'style="'

        styles = [style_of(column) for column in range(len(table.titles))]

        has_names = any(row.fact.label or row.fact.text for row in visible)

        def cells(name: str, texts: list[str]) -> str:
            pairs = [('style="', name)] if has_names else []
            pairs += zip(styles, texts, strict=True)
            found = (f'<td {style}{line}">{text}</td>' for style, text in pairs)
            return f"<tr>{''.join(found)}</tr>"

        rows = []
        for row in visible:
            name = escape(f"{row.fact.label} {row.fact.text}".strip())
            if row.fact.differs:
                name = f'<b style="color:{self.colours[REJECTED]}">≠ {name}</b>'
            rows.append(cells(name, [self.value(cell) if cell else "" for cell in row.cells]))
            if row.details:
                span = len(styles) + has_names
                rows.append(f'<tr><td colspan="{span}">{self._fact_rows(row.details, 1)}</td></tr>')
        head = cells("", [self.muted(escape(title)) for title in table.titles])
        return (
            f'<table width="100%" cellspacing="0" style="margin-top:8px; border-collapse:collapse">'
            f"<thead>{head}</thead>{''.join(rows)}</table>"
        ) + self._more(len(table.rows) - len(visible))

    def _totals(self, facts: Sequence[Fact]) -> str:
        rows = [
            f'<tr><td align="right" width="100%">{self.muted(escape(fact.label))}</td>'
            f'<td align="right" style="white-space:nowrap; padding:1px 5px 1px 16px">'
            f"{f'<b>{self.value(fact)}</b>' if fact is facts[-1] else self.value(fact)}</td></tr>"
            + (
                f'<tr><td align="right">{self._fact_rows(fact.facts)}</td></tr>'
                if fact.facts
                else ""
            )
            for fact in facts
        ]
        return f'<table width="100%" style="margin-top:4px">{"".join(rows)}</table>' if rows else ""

    def _more(self, count: int) -> str:
        text = _("{count} more are not shown here.").format(count=counted(count))
        return f"<p>{self.muted(text)}</p>" if count > 0 else ""


def _names(note: str) -> str:
    return _("Names of codes: {origin}").format(origin=note)
