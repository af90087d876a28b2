"""BDEW's decision trees (EBD) and lists of answer codes."""

from functools import lru_cache
from typing import NamedTuple

from edieditor.guides.model import Field, SegmentSpec

_ELEMENTS = {"STS": ("9013", "1131"), "AJT": ("4465", "1082"), "FTX": ("4441", "1131")}
_CONSENTING = ("zustimmung", "erfolgreich")
_REFUSING = ("ablehnung", "abweisung", "gescheitert")


@lru_cache(maxsize=4096)
def answer_fields(spec: SegmentSpec) -> tuple[Field, Field] | None:
    """Where a segment can have an answer code, and the name of its tree."""
    code_element, tree_element = _ELEMENTS.get(spec.tag, ("", ""))
    code = spec.find(code_element)
    tree = spec.find(tree_element, code) if code else None
    return (code, tree) if code and tree else None


def consents(cluster: str) -> bool | None:
    """None for a cluster that is neither, such as "Änderung der Daten"."""
    word = cluster.casefold()
    return True if word.startswith(_CONSENTING) else False if word.startswith(_REFUSING) else None


class AnswerCode(NamedTuple):
    code: str
    meaning: str
    cluster: str = ""

    def is_in(self, cluster: str) -> bool | None:
        """Only the opposite cluster is surely another one. Editions differ in the finer ones."""
        own, wanted = self.cluster.casefold(), cluster.casefold()
        if own.startswith(wanted):
            return True
        if {consents(own), consents(wanted)} == {True, False}:
            return False
        return False if f"keine {own}" == wanted or own == f"keine {wanted}" else None
