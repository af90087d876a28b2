"""An answer code that its decision tree lacks, or that says the opposite of its use case."""

from edieditor.guides.decision_trees import AnswerCode, consents
from edieditor.guides.model import Field
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.fault import ERROR, WARNING, Fault, Rule

UNKNOWN_ANSWER_CODE = Rule(
    "unknown-answer-code",
    ERROR,
    N_(
        "An answer code is one of its decision tree or code list. This is a warning unless the "
        "edition of the message's date was imported."
    ),
    aperak_code="Z39",
)
CONTRADICTING_ANSWER_CODE = Rule(
    "contradicting-answer-code",
    WARNING,
    N_(
        "A confirmation has a code that accepts, and a rejection one that rejects. Where the AHB "
        "demands this, it is an error of the use case."
    ),
)


def unknown(field: Field, code: str, tree: str, version: str, *, is_sure: bool) -> Fault:
    text = _("{tree} has no answer code {value} in version {version} of the decision trees.")
    said = text.format(tree=tree, value=quoted(code), version=version)
    return UNKNOWN_ANSWER_CODE.at(field, code, said)._replace(
        severity=ERROR if is_sure else WARNING
    )


def contradicting(field: Field, known: AnswerCode, tree: str) -> Fault:
    text = (
        _("{code} of {tree} accepts ({meaning}), but this use case is a rejection.")
        if consents(known.cluster)
        else _("{code} of {tree} rejects ({meaning}), but this use case is a confirmation.")
    )
    said = text.format(code=known.code, tree=tree, meaning=printable(known.meaning, 120))
    return CONTRADICTING_ANSWER_CODE.at(field, known.code, said)
