"""What a check reports, and how a fix is described."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from edieditor.guides.model import Demand, Field
from edieditor.i18n import _
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Source

ERROR, WARNING, INFO = "error", "warning", "info"
SEVERITIES = (ERROR, WARNING, INFO)

RULES: dict[str, "Rule"] = {}
"""Every rule by its name. A rule enters when its module is imported."""


class Editable(Protocol):
    """What a fix may do to a document."""

    source: Source

    def set_value(self, index: int, element: int, component: int | None, value: str) -> None: ...
    def splice(self, start: int, stop: int, text: str) -> None: ...
    def set_encoding(self, encoding: Encoding) -> None: ...


class Fix(NamedTuple):
    label: str
    apply: Callable[[Editable, int], None]
    """Called with the document and the index of the finding's piece."""
    is_safe: bool = False
    """A safe fix restores what the file must have meant, and needs nobody's judgement."""


def set_to(element: int, component: int | None, value: str, *, is_safe: bool) -> Fix:
    return Fix(
        _("Set to {value}").format(value=value),
        lambda document, index: document.set_value(index, element, component, value),
        is_safe,
    )


class Fault(NamedTuple):
    """A finding that does not know where in the file its segment stands."""

    rule: "Rule"
    severity: str
    message: str
    element: int | None = None
    component: int | None = None
    data_element: str | None = None
    value: str | None = None
    fix: Fix | None = None
    wanted: str = ""
    """A code that a further segment of this kind has to have."""

    @property
    def text(self) -> str:
        """The message, with the code that a recipient would answer."""
        code = self.rule.aperak_code
        return f"{self.message} (APERAK {code})" if code else self.message

    def softened(self) -> "Fault":
        """For a part of a guide that could not be read with certainty."""
        note = _("This part of the guide was not read with certainty.")
        return self._replace(severity=INFO, message=f"{self.message} {note}")

    def because(self, demand: Demand | None) -> "Fault":
        if demand is None:
            return self
        reason = _("This follows from {reason}.").format(reason=demand.reason)
        return self._replace(severity=demand.severity, message=f"{self.message} {reason}")


@dataclass(frozen=True)
class Rule:
    name: str
    severity: str
    explanation: str
    aperak_code: str | None = None

    def __post_init__(self) -> None:
        RULES[self.name] = self

    def fault(self, message: str, fix: Fix | None = None) -> Fault:
        return Fault(self, self.severity, message, fix=fix)

    def at(self, field: Field, value: str, message: str, fix: Fix | None = None) -> Fault:
        return Fault(
            self, self.severity, message, field.element, field.component, field.id, value, fix
        )


def listing(items: Iterable[str], most: int = 8) -> str:
    shown = list(items)
    if len(shown) > most:
        return _("{items} and {count} more").format(
            items=", ".join(shown[:most]), count=len(shown) - most
        )
    return ", ".join(shown)
