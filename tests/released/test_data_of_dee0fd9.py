"""The folder `dee0fd9` is a user's data folder as that release wrote it. Never write it again.

Its documents were written for these tests, the two in the extract of a wheel as well.
"""

import hashlib
import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from edieditor import partners
from edieditor.crafting import templates
from edieditor.document import unsaved_work
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.settings import Settings
from tests.support.samples import ORDERS, findings_in_its_day, opened, rules

RELEASED = Path(__file__).with_name("dee0fd9")
ITS_ORDCHG = (
    "UNB+UNOC:3+9900259000002:500+9900123000005:500+000501:0800+R'UNH+1+ORDCHG:D:20B:UN:0.1'"
    "BGM+Z01+B'RFF+Z13:39999'UNT+4+1'UNZ+1+R'"
)


@pytest.fixture(autouse=True)
def stored(home, monkeypatch):
    monkeypatch.setattr("edieditor.library.packaged.cache_folder", lambda: home / "cache")
    monkeypatch.setattr("edieditor.importers.mako.location.installed_file", lambda: None)
    shutil.copytree(RELEASED, home)
    yield home
    assert list(home.rglob("*.damaged*")) == []


def test_its_settings_are_read_and_survive_saving(stored):
    written = json.loads((stored / "settings.json").read_bytes())
    del written["format"]
    Settings.load().save()
    assert {key: getattr(Settings.load(), key) for key in written} == written


def test_its_partners_keep_names_roles_and_sectors():
    partners.save(partners.known())
    assert {key: (p.name, p.roles, p.sector) for key, p in partners.known().items()} == {
        "9900123000005": ("Netz Musterstadt", {"NB"}, "Strom"),
        "9900259000002": ("Muster Energie Süd", {"LF", "MSB"}, ""),
        "4012345000023": ("", set(partners.ROLES), "Gas"),
    }


def test_its_template_still_gives_a_valid_message():
    [(name, (_path, text))] = templates.stored().items()
    document = opened(text)
    templates.fill(document, {})
    assert (name, "{{" in text, findings_in_its_day(document)) == ("Bestellung für Tests", True, [])


def test_its_unsaved_work_comes_back(stored):
    [path] = stored.glob("recovery/*/*.unsaved")
    document, name = unsaved_work.restore(path, Library())
    assert (name, document.assumptions.answers) == ("Entwurf", {"Wenn vorhanden": True})
    assert (document.assumptions.day, document.evidence) == (
        date(2019, 12, 3),
        Path("gesendet.txt"),
    )
    assert document.to_bytes() == ORDERS.replace("MKIDI5422", "GEÄNDERT").encode("latin-1")


def test_its_decision_trees_and_code_list_are_read():
    library = Library()
    tree, edition = library.answer_codes.tree("E_0622", date(2026, 5, 1))
    assert (edition.about.version, sorted(tree.codes)) == ("9.1", ["A07", "A08", "A51"])
    assert library.code_lists.on(date(2026, 5, 1)).name("KONFIG", "9991000002008") == "Messtechnik"
    assert library.problems() == []


def test_its_extract_checks_a_message_beside_its_old_cache():
    [message] = opened(ITS_ORDCHG).analysis.messages
    assert (message.checked, rules(ITS_ORDCHG), message.library.problems()) == ("ahb", [], [])
    assert rules(ITS_ORDCHG.replace("BGM+Z01+B'", "").replace("T+4", "T+3")) == ["missing-segment"]


def test_its_folder_cache_gives_way_to_an_index(cli, stored, tmp_path):
    folder = shutil.copytree(resource("tour"), tmp_path / "inbox")
    [old] = stored.glob("cache/*.jsonl")
    old.rename(old.with_stem(hashlib.sha256(bytes(folder)).hexdigest()[:20]))
    cases = json.loads(cli("cases", folder, "--json")[1])["cases"]
    assert "rejected" in [case["state"] for case in cases]
    assert [path.suffix for path in stored.glob("cache/*.*l*")] == [".sqlite"]
