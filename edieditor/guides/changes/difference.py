"""One difference between two guides, or between two versions of a use case."""

from typing import NamedTuple

from edieditor.guides.model import Entry, Field, GroupSpec
from edieditor.i18n import _

ADDED, REMOVED, CHANGED = "added", "removed", "changed"


class Difference(NamedTuple):
    kind: str
    old: Entry | None
    """Of an added entry, this is None."""
    new: Entry | None
    text: str
    field: Field | None = None
    code: str | None = None
    is_wording: bool = False
    """Only a name has changed, which no check looks at."""

    @property
    def entry(self) -> Entry:
        found = self.new or self.old
        assert found is not None
        return found

    @property
    def place(self) -> str:
        """Such as `SG4 STS Transaktionsgrund`."""
        entry = self.entry
        is_group = isinstance(entry, GroupSpec)
        group = entry if is_group else entry.parent if len(entry.path) > 1 else None
        name = " ".join(filter(None, (group.tag if group else "", entry.first.tag, entry.name)))
        # Groups deep in a guide repeat their names under many parents.
        return f"{name} ({entry.unit.path[-2].name})" if len(entry.unit.path) > 2 else name

    @property
    def detail(self) -> str:
        """The data element and the code, if it concerns one."""
        field = self.field
        if field is None:
            return ""
        is_repeated = sum(other.id == field.id for other in self.entry.first.fields) > 1
        position = "({}:{})".format(*field.place) if is_repeated else ""
        return " ".join(filter(None, (field.id, position, self.code)))

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "tag": self.entry.first.tag,
            "name": self.entry.name,
            "data_element": self.field.id if self.field else None,
            "code": self.code,
            "text": self.text,
            "groups": [group.name for group in self.entry.path[:-1]],
        }


def kind_name(kind: str) -> str:
    return {ADDED: _("new"), REMOVED: _("dropped"), CHANGED: _("changed")}[kind]


def in_order(found: list[Difference], pairs: dict[Entry, Entry]) -> list[Difference]:
    """In the order of the new guide. What was removed stands where it used to."""

    def position(entry: Entry | None) -> tuple[int, ...]:
        return tuple(step.order for step in entry.path) if entry else ()

    def rank(change: Difference) -> tuple[int, ...]:
        if change.new or change.old is None or change.old.parent is None:
            return position(change.new)
        earlier = (*reversed(change.old.parent.children[: change.old.order]), change.old.parent)
        return (*position(next((pairs[e] for e in earlier if e in pairs), None)), 10**6)

    return sorted(found, key=rank)
