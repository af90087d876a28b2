"""The answer codes that `makotest` knows, for the decision trees that were not imported."""

from collections.abc import Mapping
from functools import cache

from edieditor.guides.decision_trees import AnswerCode

_CLUSTERS = {
    "ZUSTIMMUNG": "Zustimmung",
    "ABLEHNUNG": "Ablehnung",
    "AENDERUNG_DER_DATEN": "Änderung der Daten",
    "KEINE_AENDERUNG_DER_DATEN": "keine Änderung der Daten",
}


@cache
def packaged() -> Mapping[str, Mapping[str, AnswerCode]]:
    """By the name that a message gives to the tree or list."""
    try:
        # Its package takes 0.15 s to load, and only answers need it.
        import makotest
    except ImportError:
        return {}
    found: dict[str, dict[str, AnswerCode]] = {}
    for tree in makotest.entscheidungsbaeume():
        for own in makotest.antwort_codes(tree):
            code = AnswerCode(own.code, own.bedeutung, _CLUSTERS.get(own.cluster, ""))
            found.setdefault(own.wire_codeliste or tree, {}).setdefault(own.code, code)
    return found
