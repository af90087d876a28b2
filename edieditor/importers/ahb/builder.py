"""Builds the stored use cases from an AHB's tables. They are joined to their MIG when used."""

import re
from collections import Counter
from dataclasses import dataclass, field

from edieditor.guides.schema import Json
from edieditor.guides.use_cases import FORMAT, file_name
from edieditor.i18n import _, quoted
from edieditor.importers import cover
from edieditor.importers.ahb import expressions
from edieditor.importers.ahb.draft import AhbDraft, AhbRow, Table
from edieditor.importers.common import Progress, Refusal

_CONDITION = re.compile(r"\[(\d+)\]")
_PACKAGE = re.compile(r"\[(\d+P)")


@dataclass
class BuiltAhb:
    """The part of an AHB that belongs to one version of one message type."""

    type: str
    version: str
    names: dict[str, str] = field(default_factory=dict)
    files: dict[str, Json] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def build(draft: AhbDraft, progress: Progress) -> list[BuiltAhb]:
    books: dict[tuple[str, str], BuiltAhb] = {}
    for at, table in enumerate(draft.tables):
        progress(at / len(draft.tables))
        # Until 2013 the tables began with BGM.
        begins = table.rows[0].tag == "BGM" if table.rows else False
        message_type = table.code("0065") or (cover.message_type(draft.cover) if begins else "")
        version = table.code("0057") or cover.mig_version(draft.cover, message_type)
        if not (re.fullmatch("[A-Z]{6}", message_type) and cover.is_version(version)):
            continue
        book = books.setdefault((message_type, version), BuiltAhb(message_type, version))
        for column in range(len(table.columns)):
            _add(book, draft, table, column)
    if not any(book.names for book in books.values()):
        raise Refusal(_("it has no table of a use case that names its message type and version"))
    return [book for book in books.values() if book.names]


def single_use_case(draft: AhbDraft, message_type: str, version: str) -> Json:
    """Of a draft that has one table with one column."""
    built = BuiltAhb(message_type, version)
    _add(built, draft, draft.tables[0], 0)
    [content] = built.files.values()
    return content


def _add(book: BuiltAhb, draft: AhbDraft, table: Table, column: int) -> None:
    head = table.columns[column]
    identifier = head.key

    def note(text: str) -> None:
        book.notes.append(f"{identifier}: {text}")

    segments = _segments(table.rows, column)
    earlier = book.files.get(file_name(identifier))
    if not segments or (earlier and len(earlier["segments"]) >= len(segments)):
        return
    header = [e for segment in segments if segment["tag"] == "UNH" for e in segment["elements"]]
    if table.code("0065") and not any(map(_is_used, header)):
        note(_("Its column is empty or cut off, and was left out."))
        return
    is_whole = any(segment["tag"] == "UNT" for segment in segments)
    if not is_whole:
        note(_("Its table does not end with UNT."))
    lines = (line for row in table.rows for line in row.lines)
    texts = {expressions.tidied(line.expressions[column]) for line in lines} - {""}
    # The statuses of one element may stand in several lines, as `M [268]` and `S [166]` do.
    texts |= {element["rule"] for segment in segments for element in segment["elements"]} - {""}
    known = {**draft.packages[""], **draft.packages[book.type]}
    names = sorted({name for text in texts for name in _PACKAGE.findall(text)})
    packages = {name: expressions.tidied(f"X {known[name]}") for name in names if name in known}
    texts |= set(packages.values())
    numbers = sorted({number for text in texts for number in _CONDITION.findall(text)}, key=int)
    conditions = {n: text for n in numbers if (text := _text_of(draft, book.type, n))}
    parsed = {text: expressions.parsed(text) for text in sorted(texts)}
    for text in parsed:
        if not parsed[text]:
            note(_("The expression {text} is not well-formed.").format(text=quoted(text)))
    for key in (*numbers, *names):
        if key not in conditions and key not in packages:
            note(_("[{number}] has no text.").format(number=key))
    book.names[identifier] = head.name
    book.files[file_name(identifier)] = {
        "format": FORMAT,
        "id": identifier,
        "name": head.name,
        "direction": head.direction,
        "whole": is_whole,
        "segments": segments,
        "expressions": parsed,
        "conditions": conditions,
        "packages": packages,
    }


def _text_of(draft: AhbDraft, message_type: str, number: str) -> str:
    """The copy that occurs most often, unless another shows that a page break has cut it."""
    copies = draft.conditions[message_type].get(number) or draft.conditions[""].get(number)
    if not copies:
        return ""
    counts = Counter[str]()
    for text, count in copies.items():
        counts["".join(text.split())] += count
    usual = max(counts, key=lambda letters: (counts[letters], len(letters)))
    # Until 2013 each row numbered its conditions anew. Then no text can be trusted.
    alike = sum(count for letters, count in counts.items() if letters[:12] == usual[:12])
    if len(counts) > 3 and 2 * alike < counts.total():
        return ""
    whole = (text for text in copies if "".join(text.split()).startswith(usual))
    return max(whole, key=lambda text: (len("".join(text.split())), -len(text)))


def _segments(rows: list[AhbRow], column: int) -> list[Json]:
    """Those that the use case lists. Elements that it leaves empty stay, to keep the order."""
    segments: list[Json] = []
    group_rule: str | None = None
    for row in rows:
        texts = [expressions.tidied(line.expressions[column]) for line in row.lines]
        rule = " ".join(filter(None, texts))
        if not row.tag:
            # A bare group row also stands before later members; only the first has a status.
            group_rule = rule or group_rule
        elif not row.element or not segments or segments[-1]["tag"] != row.tag:
            segment = {"section": row.section, "group": row.group, "tag": row.tag, "nr": row.nr}
            rules = {"group_rule": group_rule, "rule": "" if row.element else rule}
            segments.append({**segment, **rules, "elements": []})
            group_rule = None
        if row.element:
            pairs = list(zip(row.lines, texts, strict=True))
            free = " ".join(text for line, text in pairs if text and not line.code)
            codes = {line.code: [line.name, text] for line, text in pairs if line.code}
            name = next((line.name for line in row.lines if not line.code), "")
            segments[-1]["elements"].append(
                {"id": row.element, "name": name, "rule": free, "codes": codes}
            )
    return [
        segment
        for segment in segments
        if segment["rule"] or segment["group_rule"] or any(map(_is_used, segment["elements"]))
    ]


def _is_used(element: Json) -> bool:
    return bool(element["rule"]) or any(rule for _name, rule in element["codes"].values())
