"""What a check of one value may look at."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from edieditor.guides.borrowing import Borrowed
from edieditor.guides.code_lists import ListedCode, ListsInUse, list_of_field, list_of_value
from edieditor.guides.decision_trees import AnswerCode, answer_fields
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import Segment


class Surroundings(NamedTuple):
    """What a segment's checks need to know of its file and its interchange."""

    notation: Notation
    encoding: Encoding
    is_unicode: bool = False
    """Whether UNB announces a character set beyond UNOC."""
    sender: str = ""
    recipient: str = ""


class Subject(NamedTuple):
    """A segment under check."""

    spec: SegmentSpec
    segment: Segment
    surroundings: Surroundings
    other_codes: Callable[[Field], Mapping[str, str]] | None = None
    """Codes that would make it a neighbouring variant, if its own variant is only a guess."""
    predecessors: Callable[[int], list[Segment | None]] | None = None
    """Up to so many earlier segments of its kind in its group, the nearest first."""
    is_header_level: bool = False
    borrowed: Borrowed | None = None
    """Only for showing. No rule sees this, nor what follows."""
    use_case_name: Callable[[str], str] | None = None
    is_utc: bool = False
    """Whether its message declares that times without a zone are in UTC."""
    answer_codes: Callable[[str], Mapping[str, AnswerCode]] | None = None
    """Those of a decision tree."""
    lists: Callable[[], ListsInUse] | None = None

    def _list_of(self, field: Field) -> str:
        name = (self.borrowed.name if self.borrowed else "") or self.spec.name
        return list_of_field(self.spec, field, self.segment, name)

    def listed(self, field: Field) -> ListedCode | None:
        """What a code list says of the field's value, where the guide has no codes for it."""
        value = self.segment.value(*field.place)
        if field.codes or not (self.lists and value):
            return None
        kind = list_of_value(field, value) or self._list_of(field)
        return self.lists().listed(value, kind) if kind else None

    def listed_name(self, field: Field) -> str:
        listed = self.listed(field)
        return listed.name if listed else ""

    def answers(self, field: Field) -> Mapping[str, AnswerCode]:
        """If the field holds an answer code: those of the tree that the segment names."""
        code, tree = (answer_fields(self.spec) if self.answer_codes else None) or (None, None)
        if self.answer_codes and code and tree and code.place == field.place:
            return self.answer_codes(self.segment.value(*tree.place))
        return {}

    def choices(self, field: Field) -> Mapping[str, str]:
        """The codes that the guide lists, or else those that are known from elsewhere."""
        answers = self.answers(field).items()
        if meanings := {code: answer.meaning for code, answer in answers if code.isalnum()}:
            return meanings
        kind = "" if field.codes else self._list_of(field)
        if kind and self.lists and (codes := self.lists().get(kind)):
            return codes.names
        if self.borrowed and not field.codes:
            return {**field.suggestions, **self.borrowed.codes(field)}
        return field.codes or field.suggestions

    def label(self, field: Field) -> str:
        return directory().label(self.spec, field)

    def has(self, nature: Nature, field: Field) -> bool:
        if nature is Nature.TECHNICAL and field.id == "7143" and self._list_of(field):
            return False  # Here it holds a Verwendungszweck, and not a kind of number.
        return directory().has_nature(nature, self.spec, field, self.segment)

    def fields_with(self, nature: Nature) -> list[Field]:
        return [field for field in self.spec.fields if self.has(nature, field)]

    def kind(self, field: Field) -> str:
        return directory().kind(self.spec, field, self.segment)
