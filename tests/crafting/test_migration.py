"""`migrate`, judged by checking and searching what it has written."""

import json
from functools import partial

import pytest

from edieditor.crafting import new
from edieditor.crafting.migration.moving import moved
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import market
from tests.support.samples import changed, findings, opened

CONTACT = "CTA+IC+:Erika Muster'\nCOM+erika@example.org:EM'\n"
REGISTRATION = changed(
    resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1"),
    *("S2.2", "S2.1", "NAD+MR", f"{CONTACT}NAD+MR"),
)


def errors(content):
    return [(f["rule"], f["tag"]) for f in findings(content) if f["severity"] == "error"]


@pytest.fixture
def migrate(cli, tmp_path):
    def run(text, version="current"):
        (tmp_path / "old.edi").write_text(text, "latin-1", newline="")
        arguments = (tmp_path / "old.edi", "--to", version, "-o", tmp_path / "new.edi", "--json")
        status, out, err = cli("migrate", *arguments)
        assert (tmp_path / "old.edi").read_bytes() == text.encode("latin-1") and err == ""
        [report] = json.loads(out)["files"]
        return status, (tmp_path / "new.edi").read_bytes().decode("latin-1"), report

    return run


@pytest.mark.parametrize("gap", ["\n", "\r\n", ""])
def test_only_what_has_no_place_is_touched(migrate, gap):
    status, text, report = migrate(REGISTRATION.replace("\n", gap))
    assert (status, text) == (
        0,
        changed(REGISTRATION, "S2.1", "S2.2", CONTACT, "").replace("\n", gap),
    )
    assert [(entry["kind"], entry["tag"]) for entry in report["changes"]] == [
        *(("removed", "CTA"), ("removed", "COM"), ("changed", "UNH"), ("changed", "UNT"))
    ]
    assert report["decisions"] == []


def test_what_is_newly_required_is_a_marked_sample(migrate):
    library = Library()
    old = new.make(library, new.Request(library.guide("ORDERS", "1.4b"), "17121", is_full=True))
    assert errors(old) == []
    result = moved("1.4c", old)
    made = Document.from_bytes(result.data, library)
    marked = {made.source.segment(index).value(*place) for index, place in result.invented}
    assert errors(made) == [] and marked
    assert {
        value for value in marked if f"“{value}” is a sample" in str(result.decisions)
    } == marked
    assert old.source.segment(3).value(2) in made.source.text()


def test_a_fault_of_the_original_stays_and_is_named(migrate):
    faulty = changed(REGISTRATION, "STS+7++E01", "STS+7++Q99")
    status, text, report = migrate(faulty)
    assert (status, "Q99" in text, errors(text)) == (1, True, errors(faulty))
    assert any("Q99" in entry["text"] for entry in report["decisions"])


def test_without_the_old_guide_times_and_locations_are_kept(migrate):
    old = changed(REGISTRATION, "S2.1", "5.2e", "55001", "11001", "LOC+Z16", "LOC+172")
    begin = next(line for line in old.splitlines() if line.startswith("DTM+92"))
    status, text, report = migrate(changed(old, begin, "DTM+92:20270101:102'"))
    assert (status, errors(text)) == (0, [])
    assert all(
        kept in text for kept in ("Z13:55001", "LOC+Z16+51238696781", "92:202612312300?+00:303")
    )
    said = " ".join(entry["text"] for entry in report["decisions"])
    assert "no guide for UTILMD 5.2e" in said and "55001" in said


def test_segments_are_put_into_the_new_order(migrate):
    lines = changed(REGISTRATION, "S2.1", "S2.0", CONTACT, "").splitlines(keepends=True)
    lines[3], lines[4] = lines[4], lines[3]
    assert migrate("".join(lines))[1] == changed(REGISTRATION, "S2.1", "S2.2", CONTACT, "")


def test_many_transactions_and_an_old_date(migrate):
    text = market.registrations(Library(), 60).replace("S2.2", "S2.1")
    status, after, _report = migrate(text)
    assert (status, after.count("IDE+24")) == (0, 60)
    dated = REGISTRATION.replace("137:202612", "137:202605")
    assert "dates were kept" in migrate(dated)[2]["decisions"][-1]["text"]


def test_a_folder_keeps_its_names_and_overwrites_nothing(cli, tmp_path):
    (tmp_path / "in/sub").mkdir(parents=True)
    files = {"a.edi": REGISTRATION, "sub/b.edi": market.load_profile(), "c.txt": "Hallo"}
    for name, text in files.items():
        (tmp_path / "in" / name).write_text(text, "latin-1", newline="")
    run = partial(cli, "migrate", tmp_path / "in", "-o", tmp_path / "out", "--to")
    status, out, _err = run("current")
    assert (status, "this version already" in out.decode()) == (0, True)
    assert (tmp_path / "out/sub/b.edi").read_bytes() == files["sub/b.edi"].encode("latin-1")
    status, _out, err = run("S2.2")
    assert (status, "no guide for MSCONS S2.2" in err) == (2, True)
    assert sorted(p.name for p in (tmp_path / "out").rglob("*.edi")) == [
        "a-2.edi",
        "a.edi",
        "b.edi",
    ]


def test_the_original_is_never_the_target(cli, tmp_path):
    path = tmp_path / "a.edi"
    path.write_text(REGISTRATION, "latin-1")
    status, _out, err = cli("migrate", path, "--to", "current", "-o", path)
    assert (status, "original" in err, path.read_text("latin-1")) == (2, True, REGISTRATION)


def test_the_shared_messages_have_no_error_afterwards(corpus):
    library, results = Library(), []
    for kind in ("UTILMD", "MSCONS", "ORDERS"):
        for path in sorted((corpus / "messages").glob(f"{kind}-*/*")):
            document = Document.open(path, library)
            if not errors(document):
                after = opened(moved("current", document).data)
                assert after.analysis.messages[0].version in library.in_force(kind)
                results.append(after.analysis.messages[0].checked == "ahb" and not errors(after))
    print(f"{sum(results)} of {len(results)} have no error")
    assert (sum(results), len(results)) == (190, 199)  # As `docs/crafting.md` says.
