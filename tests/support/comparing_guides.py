"""Differences between two readings of one of BDEW's documents."""

import re


def _letters(text):
    return re.sub(r"[\W_]", "", text).casefold()


def mig_differences(ours, theirs):
    """As (what, where, ours, theirs)."""
    for a, b in zip(ours.root.walk(), theirs.root.walk(), strict=True):
        where = f"{a.tag} {a.first.nr}"
        for what in ("tag", "status", "max", "level", "counter"):
            if getattr(a, what) != getattr(b, what):
                yield what, where, getattr(a, what), getattr(b, what)
        if _letters(a.name) != _letters(b.name):
            yield "name", where, a.name, b.name
    for a, b in zip(ours.segments, theirs.segments, strict=True):
        used = [{f.place: f for f in spec.fields if f.status != "N"} for spec in (a, b)]
        for place in sorted(used[0].keys() | used[1].keys()):
            one, other = (fields.get(place) for fields in used)
            where = f"{a.tag} {a.nr} {(one or other).id}"
            if not (one and other):
                yield "field", where, bool(one), bool(other)
                continue
            for what in ("id", "status", "format"):
                if getattr(one, what) != getattr(other, what):
                    yield f"field {what}", where, getattr(one, what), getattr(other, what)
            if one.codes.keys() != other.codes.keys():
                yield "codes", where, sorted(one.codes), sorted(other.codes)
            for code in one.codes.keys() & other.codes.keys():
                if _letters(one.codes[code]) != _letters(other.codes[code]):
                    yield "code name", f"{where} {code}", one.codes[code], other.codes[code]
