"""What `makotest` says of the messages that we write."""

import json
import re

import makotest
import pytest

from edieditor.clearing import aperak, contrl
from edieditor.crafting import new
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from tests.support.handbooks import install, nested_ahb
from tests.support.samples import ORDERS, changed, opened, without


def objections(document, day="2026-05-15"):
    data = document.to_bytes().removeprefix(b"UNA:+.? '\n").replace(b"\n", b"")
    report = makotest.validate_edifact(data, day)
    return [f.message for m in report.messages for f in m.findings if f.severity == "error"]


# Its false alarms. The CONTRL AHB names a service segment only if the fault is in one, and 25010
# needs a remark only with the answer code A99.
@pytest.mark.parametrize(
    ("name", "false_alarm"),
    [("CONTRL 2.0b", "UCM (Nr 00003): DE 0013"), ("UTILTS 1.1e", "AHB status Muss [2005]")],
)
def test_new_messages(bdew, name, false_alarm):
    guide = bdew.guide(*name.split())
    found = {
        key: objections(new.make(bdew, new.Request(guide, key, is_full="CONTRL" in name)))
        for key in bdew.use_case_editions(*name.split())
    }
    others = [text for texts in found.values() for text in texts if false_alarm not in text]
    assert (len(found) >= 3, others) == (True, [])


def test_new_meter_values(corpus):
    library, paths = Library(), sorted((corpus / "bdew/second-reading/ahb-FV2604").glob("*.json"))
    given = {path.stem: json.loads(path.read_bytes())["lines"] for path in paths}
    texts = "\n".join(x["conditions"] for lines in given.values() for x in lines)
    packages = [(name, text, "") for name, text in set(re.findall(r"(\[\d+P\]) (.*)", texts))]
    for data in (
        (corpus / "bdew/mig/MSCONS-2.4c.pdf").read_bytes(),
        nested_ahb("MSCONS", given, packages),
    ):
        import_document(data, "document", library.user_store, lambda _share: None)
    orders = (new.Request(library.guide("MSCONS", "2.4c"), key) for key in given)
    assert [objections(new.make(library, order)) for order in orders] == [[]] * 4


def test_our_answers():
    install({"4": "Muss"})
    orders = changed(ORDERS, "203:20200101", "203:20200231"), ORDERS, without(ORDERS, "DTM+203")
    faulty, right, lacking = (opened(text).analysis for text in orders)
    # Today's AHB has a positive CONTRL only for gas.
    gas = opened(ORDERS.replace(":500", ":502").replace("::293", "::332")).analysis
    answers = (
        contrl.write(faulty),
        contrl.write(gas),
        aperak.write(right),
        aperak.write(lacking),
    )
    first, *others = (objections(answer, "2026-12-15") for answer in answers)
    assert others == [[]] * 3
    # It wants a code in every UCM and UCS. The AHB has one only at the level of the fault, and
    # asks for the next level just when there is none.
    assert [re.match(r"(UC.) .* DE (\d+) .* is required", text).groups() for text in first] == [
        ("UCM", "0085"),
        ("UCM", "0013"),
        ("UCS", "0085"),
    ]
