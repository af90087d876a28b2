"""Compares two MIGs: segments, groups, statuses, repeats, formats and codes."""

from collections.abc import Iterator

from edieditor.guides.changes.difference import ADDED, CHANGED, REMOVED, Difference, in_order
from edieditor.guides.changes.matching import counterparts, is_same_name
from edieditor.guides.model import Entry, Field, GroupSpec, Guide, SegmentSpec
from edieditor.i18n import _, counted, quoted


def differences(old: Guide, new: Guide) -> list[Difference]:
    """A group that has come or gone is one difference, with nothing about its members."""
    pairs = dict(counterparts(old, new))
    taken, found = set(pairs.values()), list[Difference]()
    for entry in old.root.walk():
        if entry in pairs:
            found += _of_entry(
                entry, pairs[entry], is_moved=pairs[entry].parent is not _home(entry, pairs)
            )
        elif entry.parent in pairs:
            text = _("The group is dropped.") if _is_group(entry) else _("The segment is dropped.")
            found.append(Difference(REMOVED, entry, None, text))
    for entry in new.root.walk():
        if entry not in taken and entry.parent in taken:
            text = (
                _("New group with status {status}.")
                if _is_group(entry)
                else _("New segment with status {status}.")
            )
            found.append(Difference(ADDED, None, entry, text.format(status=entry.status)))
    return in_order(found, pairs)


def _is_group(entry: Entry) -> bool:
    return isinstance(entry, GroupSpec)


def _home(entry: Entry, pairs: dict[Entry, Entry]) -> Entry | None:
    return pairs.get(entry.parent) if entry.parent else None


def _from_to(what: str, before: object, after: object) -> str:
    return f"{what}: {before} → {after}"


def _of_entry(old: Entry, new: Entry, *, is_moved: bool) -> Iterator[Difference]:
    texts = []
    if is_moved and new.parent:
        texts.append(_("Moved to {name}.").format(name=quoted(new.parent.name)))
    if old.status != new.status:
        texts.append(_from_to(_("Status"), old.status, new.status))
    if old.max != new.max:
        texts.append(_from_to(_("Repeats"), counted(old.max), counted(new.max)))
    yield from (Difference(CHANGED, old, new, text) for text in texts)
    if not (is_same_name(old.name, new.name) or old.is_trigger):
        text = _("Formerly called {name}.").format(name=quoted(old.name, 200))
        yield Difference(CHANGED, old, new, text, is_wording=True)
    if isinstance(old, SegmentSpec) and isinstance(new, SegmentSpec):
        before, after = ({f.place: f for f in s.fields if f.status != "N"} for s in (old, new))
        for place in sorted(before.keys() | after.keys()):
            yield from _of_field(old, new, before.get(place), after.get(place))


def _of_field(
    old: SegmentSpec, new: SegmentSpec, before: Field | None, after: Field | None
) -> Iterator[Difference]:
    if before and not (after and after.id == before.id):
        text = _("{name} is no longer used.").format(name=quoted(before.name, 200))
        yield Difference(REMOVED, old, new, text, before)
    if after and not (before and after.id == before.id):
        text = _("{name} is new, with status {status}.")
        text = text.format(name=quoted(after.name, 200), status=after.status)
        yield Difference(ADDED, old, new, text, after)
    if not (before and after and after.id == before.id):
        return
    facts = ((_("Status"), before.status, after.status), (_("Format"), before.format, after.format))
    for what, was, now in facts:
        if was != now and was and now:
            yield Difference(CHANGED, old, new, _from_to(what, was, now), after)
    if new.tag == "UNH" and len(before.codes) == len(after.codes) == 1:
        if before.codes.keys() != after.codes.keys():
            text = _from_to(after.name, *before.codes, *after.codes)
            yield Difference(CHANGED, old, new, text, after, next(iter(after.codes)))
        return
    yield from _of_codes(old, new, before, after)


def _of_codes(old: Entry, new: Entry, before: Field, after: Field) -> Iterator[Difference]:
    if before.codes and not after.codes:
        yield Difference(CHANGED, old, new, _("The guide no longer lists its codes."), after)
        return
    for code, name in before.codes.items():
        if code not in after.codes:
            text = _("The code {name} is dropped.").format(name=quoted(name or code, 200))
            yield Difference(REMOVED, old, new, text, after, code)
        elif not is_same_name(name, after.codes[code]):
            text = _from_to(_("Meaning"), quoted(name, 200), quoted(after.codes[code], 200))
            yield Difference(CHANGED, old, new, text, after, code, is_wording=True)
    for code, name in after.codes.items():
        if code not in before.codes:
            text = _("New code {name}.").format(name=quoted(name or code, 200))
            yield Difference(ADDED, old, new, text, after, code)
