"""An ordinary message gets a plain yes: few rules stay open that could make it wrong."""

from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.settings import Settings
from tests.support.samples import findings

# The change of supplier, master data, meter values and the grid invoice, each with its answers.
COMMONEST = {
    ("UTILMD", "S2.2"): "55001 55002 55003 55004 55005 55007 55010 55011 55016 55017 55109 55218",
    ("UTILMD", "G1.2"): "44001 44002",
    ("MSCONS", "2.5"): "13017 13018 13019 13025",
    ("INVOIC", "2.8e"): "31002",
    ("REMADV", "2.9e"): "33001",
}


def test_the_commonest_use_cases_leave_few_rules_open():
    library, risky = Library(Settings()), {}
    for name, identifiers in COMMONEST.items():
        for identifier in identifiers.split():
            made = new.make(library, new.Request(library.guide(*name), identifier))
            risky[identifier] = made.analysis.messages[0].verdict.risky
    assert len(risky) == 20
    assert sum(risky.values()) / 20 == 0.2  # As in docs/use-cases.md.


def test_the_example_of_an_anmeldung_leaves_none():
    path = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi")
    document = Document.open(path, Library(Settings()))
    assert (findings(document), document.analysis.messages[0].verdict.risky) == ([], 0)
