"""Joins the rows of an AHB to a guide by order, tag and codes. Nr drifts, and only breaks ties."""

from dataclasses import dataclass, field

from edieditor.guides.model import Entry, Field, GroupSpec, Guide, Provenance, SegmentSpec, letters
from edieditor.guides.schema import Json
from edieditor.guides.service import interchange_header
from edieditor.guides.use_cases import EntryRule, Expression, FieldRule, UseCase, naming_segments


@dataclass(eq=False, repr=False)
class _Row:
    """A segment of the AHB, or a group with its members."""

    tag: str
    data: Json
    members: list["_Row"] = field(default_factory=list)


def join(guide: Guide, data: Json, provenance: Provenance) -> UseCase:
    expressions = {
        text: Expression(text, parts and tuple((indicator, tree) for indicator, tree in parts))
        for text, parts in data["expressions"].items()
    }
    packages = {name: expressions[text] for name, text in data["packages"].items()}
    # The AHB's name can be as short as "Bestellung", so the guide's name is preferred.
    # For an extraction, the importer has chosen the name already.
    names = (f.codes.get(data["id"]) for spec in naming_segments(guide) for f in spec.fields[1:2])
    name = data["name"] if provenance.extraction else next(filter(None, names), data["name"])
    use_case = UseCase(
        data["id"], name, data["direction"], provenance, data["conditions"], packages
    )
    use_case.is_cut = not data["whole"]
    joiner = _Joiner(use_case, expressions)
    for segment in data["segments"]:
        if segment["tag"] == "UNB":
            use_case.envelope = joiner.rule(segment, interchange_header(guide))
    inner = [segment for segment in data["segments"] if segment["tag"] not in ("UNA", "UNB", "UNZ")]
    joiner.assign(_nested(guide, inner), guide.root)
    return use_case


def _nested(guide: Guide, segments: list[Json]) -> list[_Row]:
    """An AHB names only the innermost group of a segment. The guide says how groups nest."""
    groups = {entry.tag: entry for entry in guide.root.walk() if isinstance(entry, GroupSpec)}
    top = _Row("", {})
    open_rows = [top]
    for segment in segments:
        group = groups.get(segment["group"])
        path = ["", *(entry.tag for entry in group.path)] if group else [""]
        opens = group is not None and segment["tag"] == group.first.tag
        depth = len(path) - 1 if opens else len(path)
        while len(open_rows) > depth or open_rows[-1].tag != path[len(open_rows) - 1]:
            open_rows.pop()
        if opens and len(open_rows) == len(path) - 1:
            open_rows[-1].members.append(_Row(path[-1], segment))
            open_rows.append(open_rows[-1].members[-1])
        # A row whose groups are not open stays where it is, and will find no counterpart.
        is_placed = len(open_rows) == len(path) and (group is not None or not segment["group"])
        open_rows[-1].members.append(_Row(segment["tag"] if is_placed else "?", segment))
    return top.members


def _used_codes(element: Json) -> set[str]:
    return {code for code, (_name, rule) in element["codes"].items() if rule}


def _aligned(elements: list[Json], spec: SegmentSpec) -> list[Field | None]:
    """Rows do not say which repetition of a data element they mean, so they go in order."""
    fields, found = [f for f in spec.fields if f.status != "N"], list[Field | None]()
    for element in elements:
        same = [f for f in fields if f.id == element["id"]]
        codes = _used_codes(element) or set(element["codes"])
        fitting = [f for f in same if not codes.isdisjoint(f.codes)]
        chosen = next(iter(fitting or [f for f in same if not (codes and f.codes)]), None)
        found.append(chosen)
        if chosen:
            fields = fields[fields.index(chosen) + 1 :]
    return found


def _misfits(row: _Row, entry: Entry) -> float:
    """How many of the row's elements, and of its members', have no place in the entry."""
    if row.tag != entry.tag:
        return float("inf")
    if isinstance(entry, GroupSpec):
        of_head, others = _head_misfits(row, entry), row.members[1:]
        if of_head == float("inf"):
            return of_head
        rest = (
            min((_misfits(o, child) for child in entry.children[1:]), default=9) for o in others
        )
        return of_head + sum(min(count, 2) for count in rest) / 100
    assert isinstance(entry, SegmentSpec)
    used = [
        (e, f)
        for e, f in zip(row.data["elements"], _aligned(row.data["elements"], entry), strict=True)
        if e["rule"] or _used_codes(e)
    ]
    coded = next(((e, f) for e, f in used if _used_codes(e)), None)
    if coded and coded[1] is None and not entry.is_open:
        return float("inf")
    unplaced = sum(f is None for _e, f in used)
    with_other_codes = sum(not _used_codes(e) <= f.codes.keys() for e, f in used if f and f.codes)
    return unplaced + with_other_codes / 10


def _head_misfits(row: _Row, entry: Entry) -> float:
    """Of a group, the first segment decides whether it fits at all."""
    is_group = row.tag == entry.tag and isinstance(entry, GroupSpec)
    return _misfits(row.members[0], entry.first) if is_group else _misfits(row, entry)


def _is_used(row: _Row) -> bool:
    """A group cannot be there if nothing of its first segment has a status."""
    first = row.members[0].data if row.members else None
    return not first or bool(
        first["rule"] or any(e["rule"] or _used_codes(e) for e in first["elements"])
    )


class _Joiner:
    def __init__(self, use_case: UseCase, expressions: dict[str, Expression]) -> None:
        self._use_case, self._expressions = use_case, expressions

    def assign(self, rows: list[_Row], group: GroupSpec) -> None:
        rules, order = self._use_case.rules, -1
        for row in filter(_is_used, rows):
            name, nr = letters(row.data["section"]), row.data["nr"]
            # With both its Nr and its name, a row needs no comparing with all the others.
            same = [e for e in group.children if e.first.nr == nr and letters(e.first.name) == name]
            measure = _head_misfits if len(same) == 1 else _misfits
            ranked = [
                (
                    misfits,
                    name not in (letters(e.name), letters(e.first.name)),
                    e.order < order,
                    e.first.nr != nr,
                    e.order,
                )
                for e in same or group.children
                if e not in rules and (misfits := measure(row, e)) < float("inf")
            ]
            if not ranked:
                self._give_up(row)
                continue
            order = min(ranked)[-1]
            entry = group.children[order]
            if isinstance(entry, GroupSpec):
                rules[entry] = EntryRule(
                    self._expression(row.data["group_rule"] or row.data["rule"])
                )
                self.assign(row.members, entry)
            else:
                assert isinstance(entry, SegmentSpec)
                rules[entry] = self.rule(row.data, entry)

    def _give_up(self, row: _Row) -> None:
        data = row.data
        self._use_case.unjoined.append(
            " ".join(filter(None, (data["group"], data["tag"], data["section"])))
        )
        self._use_case.unjoined_tags.add(data["tag"])

    def _expression(self, text: str) -> Expression:
        return self._expressions.get(text) or Expression(text, None)

    def rule(self, data: Json, spec: SegmentSpec) -> EntryRule:
        # Some tables give the status of a group, and leave out the row of its first segment.
        rule = EntryRule(self._expression(data["rule"] or ("Muss" if spec.is_trigger else "")))
        aligned = _aligned(data["elements"], spec)
        for element, target in zip(data["elements"], aligned, strict=True):
            codes = {
                code: self._expression(text)
                for code, (_name, text) in element["codes"].items()
                if text
            }
            if not (element["rule"] or codes):
                continue
            if target is None:
                rule.is_whole = False
                self._use_case.unjoined.append(f"{data['tag']} {element['id']} {data['section']}")
                continue
            status = self._expression(element["rule"]) if element["rule"] else None
            rule.fields[target.place] = FieldRule(element["name"], status, codes)
            for later in spec.elements[target.element - 1].fields[target.place[1] :]:
                if later.id == target.id and later not in aligned and not codes:
                    rule.fields[later.place] = FieldRule(
                        element["name"], status, {}, continues=True
                    )
        return rule
