"""Two segments or groups of which a use case wants only one."""

from edieditor.guides.model import Entry
from edieditor.i18n import N_, _
from edieditor.rules.fault import WARNING, Fault, Rule
from edieditor.rules.structure import title

ONLY_ONE = Rule(
    "ahb-only-one",
    WARNING,
    N_("Each of the two is used only if the other is absent. A recipient may ignore both."),
    partner_codes=("Z29",),
)


def fault(first: Entry, second: Entry) -> Fault:
    text = _("Only one of {first} and {second} may be given. A recipient may ignore both.")
    return ONLY_ONE.fault(text.format(first=title(first), second=title(second)))
