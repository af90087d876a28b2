"""What a later release has stored is never rewritten, and never ignored in silence."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from edieditor import partners
from edieditor.crafting import templates
from edieditor.document import unsaved_work
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.settings import Settings
from tests.released.test_data_of_dee0fd9 import RELEASED
from tests.support.samples import ORDERS

CURRENT = resource("examples", "current")
NEWER = b'{"other keys": [], "format": 99}'


@pytest.fixture(autouse=True)
def stored(home, tmp_path, monkeypatch):
    shutil.copytree(RELEASED, home)
    shutil.copytree(RELEASED.with_name("385b3fa") / "guides", home / "guides", dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.edi").write_text(ORDERS.replace("UN:1.1j", "UN:0.1"), "latin-1")


def made_newer(home, pattern):
    [path] = home.glob(pattern)
    path.write_bytes(NEWER)
    return path


@pytest.mark.parametrize(
    ("pattern", "command"),
    [
        ("settings.json", ["show", "a.edi"]),
        ("partners.json", ["show", "a.edi"]),
        ("guides/*.extract", ["guides", "list"]),
        ("guides/MIG*/*/about.json", ["summary", "a.edi"]),
        ("guides/MIG*/*/guide.json", ["show", "a.edi"]),
        ("guides/MIG*/*/guide.json", ["new", "ORDERS", "0.1", "-o", "-"]),
        ("guides/AHB*/*/use-case-17001.json", ["check", "a.edi"]),
        ("guides/EBD*/*/trees.json", ["summary", CURRENT / "UTILMD-S2.2-Ablehnung.edi"]),
        ("guides/LIST*/*/codes.json", ["show", CURRENT / "UTILMD-S2.2-Anmeldung.edi"]),
    ],
)
def test_the_command_line_names_it(cli, home, pattern, command):
    path = made_newer(home, pattern)
    err = cli(*command)[2]
    assert (err.count(f"{path.name} was stored by a newer release"), path.read_bytes()) == (
        1,
        NEWER,
    )


def test_a_folder_cache_is_not_made_anew(cli, home):
    shutil.rmtree(home / "cache")
    before = cli("cases", resource("tour"))
    [path] = home.glob("cache/*.sqlite")
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    newer = path.read_bytes()
    status, out, err = cli("cases", resource("tour"))
    assert ((status, out), "newer release" in err, path.read_bytes()) == (before[:2], True, newer)


@pytest.mark.parametrize("pattern", ["guides/MIG*/*/guide.json", "guides/EBD*/*/trees.json"])
def test_importing_the_document_again_does_not_replace_it(cli, home, pattern):
    path = made_newer(home, pattern)
    status, _out, err = cli("guides", "import", path.with_name("source.docx"))
    assert (status, "newer release" in err, path.read_bytes()) == (2, True, NEWER)


def test_settings_and_partners_are_not_saved_over_it_even_if_it_came_after_the_start(home):
    settings, known = Settings.load(), partners.known()
    paths = [made_newer(home, name) for name in ("settings.json", "partners.json")]
    settings.save()
    with pytest.raises(EdiEditorError, match="newer release"):
        partners.save(known)
    assert [path.read_bytes() for path in paths] == [NEWER, NEWER]


def test_known_settings_of_a_newer_release_still_apply(home):
    (home / "settings.json").write_text(json.dumps({"format": 2, "theme": "dark"}, indent=2))
    assert (Settings.load().theme, "are not saved" in Settings.load().note()) == ("dark", True)


def test_a_template_is_named_and_stays(home):
    path = made_newer(home, "templates/*.json")
    templates.store("Bestellung für Tests", "UNB")
    assert ([path.name in note for note in templates.newer()], path.read_bytes()) == ([True], NEWER)


def test_unsaved_work_is_named_and_stays(home):
    path = made_newer(home, "recovery/*/*")
    with pytest.raises(EdiEditorError, match="newer release"):
        unsaved_work.restore(path, Library())
    assert path.read_bytes() == NEWER
