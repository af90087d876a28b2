"""What `makotest` says of the scenarios' messages. Each of its objections is judged here."""

import json
import re
import zipfile
from datetime import datetime

import pytest

from edieditor.api import scenario
from edieditor.crafting.scenarios import catalogue
from tests.corpus.test_outside_opinion import objections
from tests.scenarios.folders import IS_THOROUGH

# False: an AHB lists a repeated data element once, and makotest allows only its first place. The
# second 3036 is the first name, and the third 3042 the house number (Allgemeine Festlegungen
# 6.0a, 2.16 and 2.17).
REPEATED = re.compile(r'NAD .*: DE (3036|3042) .* carries "(\w+)" but is not part of the Prüfsch')
# False: each of these groups is demanded only if the position has that device's article number.
# The quote's one position is a meter.
OTHER_DEVICE = re.compile(r"segment group SG28 „(.+)“ .* is Muss for 15001 in SG27 but missing")
METER = "9990001000649"


@pytest.fixture
def second_reading(corpus):
    def rows(kind, use_case):
        with zipfile.ZipFile(corpus / "bdew/second-reading/ahb-FV2610.zip") as archive:
            [name] = (n for n in archive.namelist() if n.endswith(f"/{use_case}.json"))
            return [
                row for row in json.loads(archive.read(name))["instanzen"] if row["seg"] == kind
            ]

    return rows


def endings(name):
    known = catalogue.named(name)
    yield {}
    if IS_THOROUGH:
        yield from ({"fault": fault} for fault in known.faults)
        yield from ({"reject": code} for step in known.steps for code in step.passes_on)
        yield {"reject": known.rejections()[0].code}


@pytest.mark.parametrize("name", catalogue.scenarios())
def test_makotest_has_only_false_alarms(second_reading, name):
    made = (scenario(name, seed=1, now=datetime(2026, 12, 1), **end) for end in endings(name))
    for one in (file for result in made for file in result.files):
        for text in objections(one.file, "2026-12-01"):
            if repeated := REPEATED.match(text):
                element, value = repeated.groups()
                place = f"::{value}+" if element == "3042" else f":{value}::::Z01"
                assert place.encode("latin-1") in one.file.to_bytes()
                listed = (de["de"] for row in second_reading("NAD", one.step) for de in row["des"])
                assert element in listed
            else:
                device = OTHER_DEVICE.match(text)
                assert device, f"{one.name}: {text}"
                [row] = (r for r in second_reading("CCI", "15001") if r["section"] == device[1])
                [article] = re.findall(r"Artikelnummer (\d+) vorhanden", row["bedingungen"])
                assert article != METER == one.file.get("LIN", "7140")
