"""Conditions on the cluster that a decision tree (EBD) gives to an answer code."""

from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, SEGMENT, form
from edieditor.ahb.lookup import MOOT, Lookup, Outcome
from edieditor.ahb.message_view import Truth
from edieditor.ahb.queries import any_of
from edieditor.guides.decision_trees import answer_fields

_CLUSTER = r"(?P<cluster>[\w ]+?)"


def _is_in(look: Lookup, index: int, cluster: str) -> Truth:
    fields, segment = answer_fields(look.view.spec(index)), look.view.segment(index)
    if not fields:
        return None
    code, tree = (segment.value(*field.place) for field in fields)
    known = look.view.answer_code(tree, code)
    return known.is_in(cluster) if known else None


@form(
    DEMAND,
    rf"Es sind nur (?:Antwortc|C)odes aus dem (?:EBD-)?Cluster {_CLUSTER} (?:möglich|erlaubt)",
    r"Wenn (?P<status>STS\+\w+\+\w+) vorhanden, dann sind nur Codes aus dem EBD-Cluster "
    rf"{_CLUSTER} "
    "möglich",
    rf"Der hier angegebene Code des Prüfschritts muss im EBD dem Cluster {_CLUSTER} "
    r"zugeordnet sein",
    rf"A-Code aus Cluster {_CLUSTER}",
)
def _code_is_in_cluster(look: Lookup, cluster: str, status: str = "") -> Outcome:
    if status and look.index not in look.find(status, look.site.group):
        return MOOT
    return _is_in(look, look.index, cluster)


@form(
    DEMAND,
    rf"Bis auf den Code (?P<code>\w+) sind alle Codes aus EBD (?P<tree>\w+) im Cluster {_CLUSTER} "
    "erlaubt",
)
def _is_in_cluster_except(look: Lookup, code: str, tree: str, cluster: str) -> Truth:
    known = look.view.answer_code(tree, look.this_value)
    return look.this_value != code and (known.is_in(cluster) if known else None)


@form(
    PREREQUISITE,
    rf"Wenn (?:im|in einem) (?P<path>{SEGMENT}) im DE9013 ein Antwortcode aus dem Cluster "
    rf"{_CLUSTER} "
    "vorhanden ist",
)
def _any_is_in(look: Lookup, path: str, cluster: str) -> Truth:
    return any_of(_is_in(look, index, cluster) for index in look.find(path))
