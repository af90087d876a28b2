"""An answer code that its decision tree or code list does not have."""

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.fault import ERROR, WARNING, Fault, Rule

UNKNOWN_ANSWER_CODE = Rule(
    "unknown-answer-code",
    ERROR,
    N_(
        "An answer code is one of its decision tree or code list. If the imported edition is not "
        "that of the message's date, this is a warning."
    ),
    aperak_code="Z39",
)


def fault(field: Field, code: str, tree: str, version: str, *, is_sure: bool) -> Fault:
    text = _("{tree} has no answer code {value} in version {version} of the decision trees.")
    said = text.format(tree=tree, value=quoted(code), version=version)
    return UNKNOWN_ANSWER_CODE.at(field, code, said)._replace(
        severity=ERROR if is_sure else WARNING
    )
