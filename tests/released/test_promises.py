"""What was written against a release still works, and so does what 385b3fa stored.

The folder `385b3fa` is a user's data folder as that release wrote it. Never write it again.
"""

import json
import shutil
from pathlib import Path

import pytest

from edieditor import partners
from edieditor.crafting import templates
from edieditor.document import unsaved_work
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.released.interface import interface
from tests.support.samples import ORDERS, findings, findings_in_its_day, opened, rules, without

RELEASED = Path(__file__).with_name("385b3fa")
ITS_ORDERS = ORDERS.replace("UN:1.1j", "UN:0.1")


@pytest.fixture
def stored(home):
    shutil.copytree(RELEASED, home)
    yield home
    assert list(home.rglob("*.damaged*")) == []


@pytest.fixture(scope="module")
def now():
    return interface()


@pytest.mark.parametrize("release", ["385b3fa", "dee0fd9"])
def test_commands_flags_outputs_rules_and_api_are_all_still_there(release, now):
    released = json.loads(Path(__file__).with_name(f"{release}.json").read_bytes())
    assert {
        part: sorted(set(released[part]) - set(now[part]))
        for part in ("commands", "outputs", "rules", "api")
    } == {"commands": [], "outputs": [], "rules": [], "api": []}
    old_commands = {line.split()[0] for line in released["commands"]}
    newly_required = set(now["required"]) - set(released["required"])
    assert [flag for flag in newly_required if flag.split()[0] in old_commands] == []
    old_functions = {line.split()[0] for line in released["api"]}
    assert [
        line
        for line in set(now["api"]) - set(released["api"])
        if line.split()[0] in old_functions and "argument" in line and not line.endswith("=…")
    ] == []


def test_its_guide_and_use_case_still_check_a_message(stored):
    document = opened(ITS_ORDERS)
    [message] = document.analysis.messages
    assert (message.checked, len(message.guide.segments), findings(document)) == ("ahb", 52, [])
    assert [(case.id, case.is_complete) for case in message.verdict.use_cases] == [("17001", True)]
    assert rules(without(ITS_ORDERS, "DTM+137")) == ["missing-segment"]
    assert message.library.problems() == []


def test_its_settings_are_read_and_survive_saving(stored):
    written = json.loads((stored / "settings.json").read_bytes())
    del written["format"]
    Settings.load().save()
    assert {key: getattr(Settings.load(), key) for key in written} == written


def test_its_partners_keep_their_names(stored):
    assert partners.names() == {
        "9900123000005": "Netz Musterstadt",
        "9900259000002": "Muster Energie Süd",
    }


def test_its_template_still_gives_a_valid_message(stored):
    [(name, (_path, text))] = templates.stored().items()
    document = opened(text)
    templates.fill(document, {})
    assert (name, "{{" in text, findings_in_its_day(document)) == ("Bestellung für Tests", True, [])


def test_its_unsaved_work_comes_back(stored):
    [path] = stored.glob("recovery/*/*.unsaved")
    document, name = unsaved_work.restore(path, Library())
    assert (name, document.assumptions.answers) == ("Entwurf", {"Wenn vorhanden": True})
    assert document.to_bytes() == ITS_ORDERS.replace("MKIDI5422", "GEÄNDERT").encode("latin-1")
