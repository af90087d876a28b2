"""What a check of one value may look at."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from edieditor.guides.borrowing import Borrowed
from edieditor.guides.code_lists import LONG_CODE, PRODUCTS, CodeList, ListsInUse, list_of_type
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

    def _code_list(self, field: Field) -> CodeList | None:
        """The imported list that a number of an article or a product is from."""
        kind = self.spec.find("7143", field) if self.lists and field.id == "7140" else None
        if not (self.lists and kind):
            return None
        return self.lists().get(list_of_type(self.segment.value(*kind.place)))

    def listed_name(self, field: Field) -> str:
        value = self.segment.value(*field.place)
        if codes := self._code_list(field):
            return codes.name(value)
        return (
            self.lists().name(PRODUCTS, value) if self.lists and LONG_CODE.fullmatch(value) else ""
        )

    def choices(self, field: Field) -> Mapping[str, str]:
        """The codes that the guide lists, or else those that are known from elsewhere."""
        code, tree = (answer_fields(self.spec) if self.answer_codes else None) or (None, None)
        if self.answer_codes and code and tree and code.place == field.place:
            known = self.answer_codes(self.segment.value(*tree.place))
            if listed := {name: own.meaning for name, own in known.items() if name.isalnum()}:
                return listed
        if not field.codes and (codes := self._code_list(field)):
            return codes.names
        if self.borrowed and not field.codes:
            return {**field.suggestions, **self.borrowed.codes(field)}
        return field.codes or field.suggestions

    def label(self, field: Field) -> str:
        return directory().label(self.spec, field)

    def has(self, nature: Nature, field: Field) -> bool:
        return directory().has_nature(nature, self.spec, field, self.segment)

    def fields_with(self, nature: Nature) -> list[Field]:
        return [field for field in self.spec.fields if self.has(nature, field)]

    def kind(self, field: Field) -> str:
        return directory().kind(self.spec, field, self.segment)
