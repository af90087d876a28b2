"""Turns the use cases of an extracted AHB into the tables from which they are built."""

import json
import re
from collections import Counter
from collections.abc import Generator, Iterator
from itertools import pairwise

from edieditor.guides.schema import Json
from edieditor.importers.ahb.draft import AhbDraft, AhbLine, AhbRow, Column, Table
from edieditor.importers.mako import corrections, mig_reader
from edieditor.importers.mako.texts import Vocabulary, split_remark, without_breaks
from edieditor.importers.mig.builder import SAMPLE_CODE

# The fewest letters after which BDEW's columns break a word.
_NAME_COLUMN, _CONDITION_COLUMN = 7, 15
_NEXT_USE_CASE = re.compile(r"[\s,]*(?=\{)")
_ROLE = r"(?:g?MSB[AN]?|LF[AN]?|NB[AN]?|ÜNB|BKV|BIKO|ESA|MGV|BTR|UBA|ReEmpf|ReErst|an)\b"
_ROLES_AT_END = re.compile(rf"(?:[ ,/]+{_ROLE})+[ ,/]*$")
_TANGLED = re.compile(
    rf"\[| an {_ROLE}|\b(?:vo[mn]|de[sr]|durch|für|weitere[nr]|aus Ursprungs\w+)$"
)
"""A name whose end cannot be told from the direction."""
_PROCESS = re.compile(r"^\w+(?: Gas| Strom)? / ")
UNKNOWN_STATUS = "?"
"""No expression, so that its row counts as undecided."""
CUT_OFF = " …"
"""Ends a direction that is not whole."""


def _parsing(data: bytes) -> Generator[None, None, Json]:
    """Parses an AHB use case by use case, and keeps of each only its head and its JSON `text`.

    All at once, that of UTILMD would hold the window up for 0.15 s.
    """
    text, decoder, heads = data.decode(), json.JSONDecoder(), []
    start = at = text.index("[", text.index('"anwendungsfaelle"')) + 1
    while match := _NEXT_USE_CASE.match(text, at):
        use_case, at = decoder.raw_decode(text, match.end())
        head = {key: value for key, value in use_case.items() if not isinstance(value, list)}
        heads.append({**head, "text": text[match.end() : at]})
        yield None
    return {**json.loads(text[:start] + text[at:]), "anwendungsfaelle": heads}


class ExtractedAhb:
    def __init__(self, mig: Json) -> None:
        """It is empty until `reading` has run."""
        mig_reader.correct(mig)
        self.columns: dict[str, tuple[Column, Json]] = {}
        """The head and the content of each use case, by its Prüfidentifikator or name."""
        self._conditions: dict[str, str] = {}
        self._packages: dict[str, str] = {}
        self._type = mig["message_type"]
        self._segments: dict[str, tuple[Json, Json | None]] = {}
        """By Nr, each with its innermost group."""
        self._index([*mig["envelope"], *mig["structure"]], None)
        # An answer names no Prüfidentifikator in its text, and has always gone by its name.
        self._is_numbered = mig.get("pid_source") == "rff_z13"

    def _index(self, entries: list[Json], group: Json | None) -> None:
        for entry in entries:
            if "group" in entry:
                self._index(entry["children"], entry)
            else:
                self._segments[entry["nr"]] = entry, group

    def reading(self, data: bytes) -> Iterator[None]:
        """Reads the AHB in steps that are short enough for the window."""
        yield None
        ahb = yield from _parsing(data)
        cases, conditions = ahb["anwendungsfaelle"], ahb["conditions"]
        self._packages = ahb["packages"]
        yield None
        whole_text = self._whole_text(cases)
        yield None
        words = Vocabulary([whole_text], conditions.values(), _CONDITION_COLUMN)
        yield None
        mended = {number: words.mended(text) for number, text in conditions.items()}
        self._conditions = corrections.conditions(self._type, mended)
        yield None
        words = Vocabulary([whole_text, *self._conditions.values()], (), _NAME_COLUMN)
        self.columns = self._columns(cases, words)

    def _whole_text(self, cases: list[Json]) -> str:
        """The MIG and the headings of chapters have wide columns, where few words are cut."""
        texts = {use_case["chapter"] for use_case in cases}
        for segment, group in self._segments.values():
            texts |= {segment["name"], group["name"] if group else ""}
            for field in mig_reader.fields(segment):
                texts |= {field["name"], field.get("note", "")}
                texts.update(f"{code['code']} {code['name']}" for code in field.get("codes", ()))
        return without_breaks(" ".join(texts))

    def _columns(self, cases: list[Json], words: Vocabulary) -> dict[str, tuple[Column, Json]]:
        heads = [self._column(use_case, words) for use_case in cases]
        counts = Counter(head.name for head in heads)
        in_mig = {
            code["code"]: split_remark(without_breaks(code["name"]))[0]
            for segment, _group in self._segments.values()
            for field in mig_reader.fields(segment)
            for code in field.get("codes", ())
            if field["id"] == "1154"
        }
        for head in heads:
            # A column's head can lean on its chapter, and say no more than "Antwort".
            is_bare = " " not in head.name and len(head.name) < 14
            is_ambiguous = counts[head.name] > 1 and head.name.count(" ") < 2
            is_cut = head.direction.endswith(CUT_OFF)
            head.direction = corrections.direction(head.id, head.direction, is_cut=is_cut)
            if is_bare or is_ambiguous or is_cut:
                name = _PROCESS.sub("", in_mig.get(head.id, head.name))
                head.name = corrections.use_case_name(name)
        return {head.key: (head, case) for head, case in zip(heads, cases, strict=True)}

    def _column(self, use_case: Json, words: Vocabulary) -> Column:
        """All but the first line of "Kommunikation von" has run into the name."""
        name = corrections.use_case_name(words.mended(use_case["name"]))
        direction = (use_case.get("communication") or "").replace(")an", ") an")
        rest = _ROLES_AT_END.search(name)
        is_cut = direction and (" an " not in direction or direction.endswith(("/", ",")))
        if rest and (is_cut or " an " in rest[0] or rest[0].lstrip().startswith("/")):
            name, direction = name[: rest.start()], f"{direction} {rest[0].strip()}"
        if _TANGLED.search(name) or (direction and " an " not in direction):
            direction += CUT_OFF
        identifier = str(use_case["pid"]) if self._is_numbered else ""
        return Column(identifier, re.sub(r"(?<=\w)/ (?=\w)", "/", name), direction.strip())

    def draft(self, identifier: str) -> AhbDraft:
        """With the table of one use case, and the conditions that it cites."""
        column, use_case = self.columns[identifier]
        draft = AhbDraft(tables=[Table([column], list(self._rows(json.loads(use_case["text"]))))])
        draft.packages[""].update(self._packages)
        cited = (e for row in draft.tables[0].rows for line in row.lines for e in line.expressions)
        for number in re.findall(r"\[(\d+)\]", " ".join((*cited, *self._packages.values()))):
            if text := self._conditions.get(number):
                draft.conditions[""][number][text] = 1
        return draft

    def _rows(self, use_case: Json) -> Iterator[AhbRow]:
        elements: dict[str, list[Json]] = {}
        for element in use_case["elements"]:
            elements.setdefault(element["nr"], []).append(element)
        for nr, group_status, status in self._statuses(use_case):
            segment, group = self._segments[nr]
            section, group_tag = without_breaks(segment["name"]), group["group"] if group else ""
            if group_status:
                yield AhbRow(section, group_tag, "", "", None, [AhbLine("", "", [group_status])])
            tag = segment["tag"]
            yield AhbRow(section, group_tag, tag, "", int(nr), [AhbLine("", "", [status])])
            for identifier, lines in _element_lines(use_case, segment, elements.get(nr, [])):
                yield AhbRow(section, group_tag, tag, identifier, int(nr), lines)

    def _statuses(self, use_case: Json) -> Iterator[tuple[str, str, str]]:
        """For each segment in order: its Nr, the status of the group that it opens, and its own.

        Where the extraction has missed a row's head, the row's status stands a second time at the
        segment before, and a group's row stands before a later segment.
        """
        statuses_by_nr: dict[str, list[str]] = {}
        groups = []
        for row in use_case["rows"]:
            segment = self._segments[row.get("nr") or row["before"]][0]
            status = " ".join(dict.fromkeys(corrections.status(use_case, segment, row["status"])))
            if "group" in row:
                groups.append((row["before"], row["group"], status))
            else:
                statuses_by_nr.setdefault(row["nr"], []).append(status)
        surplus: list[str] = []
        for nr, (status, *more) in sorted(statuses_by_nr.items()):
            segment, group = self._segments[nr]
            group_status = ""
            if group and group["children"][0] is segment:
                fitting = next((g for g in groups if g[0] >= nr and g[1] == group["group"]), None)
                if surplus and not (fitting and fitting[0] == nr):
                    group_status = surplus[0]
                elif fitting and self._is_its_row(fitting, nr, groups):
                    groups.remove(fitting)
                    group_status = fitting[2]
                else:
                    group_status = corrections.group_status(use_case, segment) or UNKNOWN_STATUS
            elif surplus:
                status = surplus[0]
            surplus = more
            yield nr, group_status, status

    def _is_its_row(
        self, row: tuple[str, str, str], nr: str, rows: list[tuple[str, str, str]]
    ) -> bool:
        """A group takes the status in a later row, unless a later group has only that row."""
        segment, group = self._segments[row[0]]
        opens = group is not None and group["group"] == row[1] and group["children"][0] is segment
        return row[0] == nr or not opens or sum(other[:2] == row[:2] for other in rows) > 1


def _element_lines(
    use_case: Json, segment: Json, elements: list[Json]
) -> Iterator[tuple[str, list[AhbLine]]]:
    """In the MIG's order. A repetition that is passed over gets an empty row, to keep the count."""
    listed = {(element["de"], element.get("occurrence", 0)): element for element in elements}
    # An element that the segment does not have is a misread part of the code list before it.
    known = {field["id"] for field in mig_reader.fields(segment)}
    misread = [(before, later) for before, later in pairwise(elements) if later["de"] not in known]
    seen: Counter[str] = Counter()
    for field in mig_reader.fields(segment):
        identifier = field["id"]
        element = listed.pop((identifier, seen[identifier]), None)
        seen[identifier] += 1
        if element and corrections.takes_any_value(segment, field):
            yield identifier, _lines(field, [{"operand": "X"}])
        elif element:
            rest = [o for before, later in misread if before is element for o in later["operands"]]
            operands = corrections.operands(use_case, segment, field, element["operands"] + rest)
            if rest and not all("code" in operand for operand in operands):
                unknown = AhbLine("", "", [UNKNOWN_STATUS])
                yield identifier, [*_lines(field, element["operands"]), unknown]
            else:
                yield identifier, _lines(field, operands)
        elif field["status"] != "N" and any(other == identifier for other, _count in listed):
            yield identifier, [AhbLine(code["code"], "", [""]) for code in field.get("codes", ())]


def _lines(field: Json, operands: list[Json]) -> list[AhbLine]:
    """A code that wrapped in the PDF is lost. Where only one reading is left, the MIG gives it."""
    known = [c["code"] for c in field.get("codes", ()) if not SAMPLE_CODE.search(c["name"])]
    named = {operand.get("code") for operand in operands}
    unnamed = [code for code in known if code not in named]
    codeless = [operand for operand in operands if "code" not in operand]
    lost = iter(unnamed if len(unnamed) == len(codeless) else ())
    lines = dict.fromkeys((o.get("code") or next(lost, ""), o["operand"]) for o in operands)
    name = without_breaks(field["name"])
    return [AhbLine(code, "" if code else name, [expression]) for code, expression in lines]
