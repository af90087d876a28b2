"""How a rule is declared, what it reports, and how a fix is described."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple, Protocol

from edieditor.guides.model import Demand, Field, SegmentSpec
from edieditor.i18n import _
from edieditor.rules.context import Subject
from edieditor.rules.patterns import Patterns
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
    special_contrl_code: str = ""
    """Set where the rule's usual code does not fit this case."""
    special_aperak_code: str = ""
    """Set where a use case makes an error of what is otherwise a warning."""
    detail: str = ""
    """The AHB's expression and conditions, for those who want the source."""

    @property
    def aperak_code(self) -> str | None:
        return self.special_aperak_code or self.rule.aperak_code

    @property
    def contrl_code(self) -> str:
        return self.special_contrl_code or self.rule.contrl_code

    @property
    def text(self) -> str:
        """The message, with the code that a recipient would answer."""
        code = self.aperak_code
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


class Stage(IntEnum):
    """The order in which checks see a value. The first that objects gives the field's finding."""

    CHARACTERS = auto()
    NOTATION = auto()
    LENGTH = auto()
    CODES = auto()
    CONTEXT = auto()
    MEANING = auto()


class ValueCheck(NamedTuple):
    """How a rule checks a field that has a value."""

    looks_at: Callable[[SegmentSpec, Field], object]
    """Whether the rule concerns this field of the guide. It is never asked about another."""
    problem: Callable[[Subject, Field, str], str | None]
    """What is wrong with the value, as a sentence, or None."""
    fix: Callable[[Subject, Field, str], Fix | None] | None = None
    stage: Stage = Stage.MEANING
    surely_right: Callable[[SegmentSpec, Field, Patterns], str | None] | None = None
    """A regular expression that no wrong value matches. Without one, `problem` gets every value."""
    contrl_code: Callable[[Subject, str], str] | None = None
    """Where the code depends on the value."""
    cites_remark: bool = False
    """Whether a remark of the guide can narrow what is allowed, and is then named as the reason."""


class SegmentCheck(NamedTuple):
    """How a rule checks a whole segment, such as one empty field against a filled one."""

    looks_at: Callable[[SegmentSpec], object]
    faults: Callable[[Subject], Iterable[Fault]]


@dataclass(frozen=True, eq=False)
class Rule:
    """One kind of fault: its name, its weight, and the code that a partner answers it with."""

    name: str
    severity: str
    explanation: str
    aperak_code: str | None = None
    """Set for an error that is answered by an APERAK. Every other error earns a CONTRL."""
    contrl_code: str = "12"
    """By default "invalid value"."""
    checks: tuple[ValueCheck | SegmentCheck, ...] = ()
    """Empty for a rule on the structure, the envelope or the file, whose module applies it."""
    is_rejected: bool = False
    """For a warning: a recipient has to answer it with `contrl_code`, if it is sent like this."""
    partner_codes: tuple[str, ...] = ()
    """For a warning: the codes of CONTRL or APERAK with which a strict partner may reject it."""

    def __post_init__(self) -> None:
        RULES[self.name] = self

    @property
    def answer(self) -> str:
        """How a recipient rejects it, such as `APERAK Z29`. Empty if it does not."""
        if self.aperak_code:
            return f"APERAK {self.aperak_code}"
        return f"CONTRL {self.contrl_code}" if self.severity == ERROR or self.is_rejected else ""

    def fault(self, message: str, fix: Fix | None = None) -> Fault:
        return Fault(self, self.severity, message, fix=fix)

    def at(
        self, field: Field, value: str, message: str, fix: Fix | None = None, contrl_code: str = ""
    ) -> Fault:
        place = field.element, field.component, field.id
        return Fault(
            self, self.severity, message, *place, value, fix, special_contrl_code=contrl_code
        )


def listing(items: Iterable[str], most: int = 8) -> str:
    shown = list(items)
    if len(shown) > most:
        return _("{items} and {count} more").format(
            items=", ".join(shown[:most]), count=len(shown) - most
        )
    return ", ".join(shown)
