"""The check against a use case, on AHBs that are written here."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edieditor.document.document import Document
from edieditor.document.editing import inserting
from edieditor.document.views import tree
from edieditor.document.views.tree import NodeKind
from edieditor.importers.common import Refusal
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from tests.support.documents import docx, mig_xml
from tests.support.handbooks import install, line, nested_ahb, orders_lines
from tests.support.samples import (
    ORDERS,
    all_nodes,
    changed,
    findings,
    index_of,
    large_orders,
    node_of,
    opened,
    recounted,
    without,
)

CONDITIONS = {
    1: "Wenn BGM+Z10 vorhanden",
    2: "Wenn BGM+Z11 vorhanden",
    3: "Wenn der Kunde zugestimmt hat",
    4: "Wenn im DE3155 in demselben COM der Code EM vorhanden ist",
    5: "Wenn im DE3155 in demselben COM der Code TE vorhanden ist",
    501: "Hinweis: Nur zur Erklärung",
    902: "Format: Möglicher Wert: ≥ 0",
    937: "Format: keine Nachkommastelle",
    939: "Format: Die Zeichenkette muss die Zeichen @ und . enthalten",
    940: "Format: max. 12 Stellen",
    2001: "Pro Nachricht ist die SG29 maximal einmal anzugeben",
    2002: "Segmentgruppe ist genau zweimal je SG29 LIN anzugeben",
    2003: "Für jedes Gerät einmal anzugeben",
}
NO_DATE = without(ORDERS, "DTM+203")


def found(content):
    return [(f["rule"], f["tag"], f["aperak_code"]) for f in findings(content)]


def verdict(content):
    return opened(content).analysis.messages[0].verdict


def test_a_message_that_keeps_its_use_case(cli, tmp_path):
    [edition] = install({})
    assert (edition.about.use_cases, edition.about.notes) == ({"17001": "Ein langer Name"}, [])
    (tmp_path / "a.edi").write_bytes(ORDERS.encode("latin-1"))
    status, out, _err = cli("check", "--json", tmp_path / "a.edi")
    [report] = json.loads(out)["files"]
    assert (status, report["findings"], report["messages"][0]["checked"]) == (0, [], "ahb")
    listed = json.loads(cli("guides", "list", "--json")[1])["guides"]
    assert [g["use_cases"] for g in listed if g["version"] == "1.1j"] == [["17001"]]


def test_another_use_case_is_not_called_checked():
    install({})
    [message] = opened(changed(ORDERS, "Z13:17001", "Z13:17002")).analysis.messages
    assert (message.checked, message.verdict.lacking) == ("mig", ["17002"])


@pytest.mark.parametrize(
    ("expression", "when_absent", "when_present"),
    [
        ("Muss", "error", ""),
        ("Soll", "", ""),
        ("Kann", "", ""),
        ("Muss [501]", "error", ""),
        ("Muss [1]", "error", ""),
        ("Muss [2]", "", "warning"),
        ("Soll [1]", "", ""),
        ("Muss [3]", "open", "open"),
        ("Muss [1] ∧ [3]", "open", "open"),
        ("Muss [2] ∧ [3]", "", "warning"),
        ("Muss [1] ∨ [3]", "error", ""),
        ("Muss [2] O [1] U [501]", "error", ""),
        ("Muss [1] ⊻ [2]", "error", ""),
        ("Muss [1] X [1]", "", "warning"),
        ("Muss [1] ⊻ [3]", "open", "open"),
        ("Muss [2] ∨ [501]", "open", "open"),
        ("Muss [2] Soll [1]", "", ""),
        ("Muss [3] Kann", "open", "open"),
        ("M [1] K", "error", ""),
        ("Muss [2003]", "open", "open"),
        ("Muss [77]", "open", "open"),
        ("Muss [1] ∧", "open", "open"),
        ("", "", "warning"),
    ],
)
def test_the_status_of_a_segment(expression, when_absent, when_present):
    install({"4": expression}, CONDITIONS)
    for content, expected in ((NO_DATE, when_absent), (ORDERS, when_present)):
        outcome = [f["severity"] for f in findings(content)] + ["open"] * verdict(content).undecided
        assert outcome == [expected] * bool(expected)


def test_a_missing_segment_is_a_ghost_in_its_place():
    install({"4": "Muss [1]", "SG 24": "Muss"}, CONDITIONS)
    document = opened(without(NO_DATE, "CUX"))
    date, currency = findings(document)
    assert (date["segment"], date["tag"], date["aperak_code"]) == (4, "DTM", "Z29")
    assert "[1] Wenn BGM+Z10 vorhanden" in date["detail"]
    assert (currency["tag"], currency["segment"]) == ("CUX", index_of(document, "LIN") - 1)
    assert [n.entry.tag for n in all_nodes(document) if n.kind is NodeKind.GHOST] == ["DTM", "SG7"]


@pytest.mark.parametrize(
    ("rules", "old", "new", "expected"),
    [
        ({"2 1001 Z11": ""}, "BGM+Z10", "BGM+Z11", ("ahb-code", "BGM", "Z39")),
        ({"7 7081 Z02": "X [2]"}, "IMD++Z01", "IMD++Z02", ("ahb-code", "IMD", "Z39")),
        ({"18 3124": "X"}, "Hinterhaus:Keller", "", ("ahb-missing-element", "NAD", "Z29")),
        ({"29 5004": "X [902] ∧ [937]"}, "203:825", "203:8.25", ("ahb-format", "MOA", "Z35")),
        ({"29 5004": "X [902] [1]"}, "203:825", "203:-1", ("ahb-format", "MOA", "Z35")),
        (
            {"15 3148": "X ([939] [4]) ∨ ([940] [5])"},
            "kontakt@",
            "kontakt",
            ("ahb-format", "COM", "Z35"),
        ),
        (
            {"SG 25": "Muss [2001]"},
            "UNS+",
            "LIN+2++9900010000649:Z01'\nUNS+",
            ("ahb-repeats", "LIN", "Z40"),
        ),
        (
            {"39 7111 Z84": "X [1P0..1]"},
            "CAV+Z84",
            "CAV+Z84'\nCAV+Z84",
            ("ahb-package", "CAV", "Z38"),
        ),
        ({"15 3155 EM": "X [1P1..1]"}, ":EM", ":FX", ("ahb-missing-element", "COM", "Z29")),
    ],
)
def test_one_fault_gives_one_finding(rules, old, new, expected):
    install(rules, CONDITIONS)
    assert (found(ORDERS), found(changed(ORDERS, old, new))) == ([], [expected])


def test_a_format_binds_only_if_its_prerequisite_holds():
    install({"29 5004": "X [902] [2]", "51 5004": "X [902] [3]"}, CONDITIONS)
    assert found(changed(ORDERS, "203:825", "203:-1", "24:825", "24:-1")) == []


def test_a_package_follows_its_prerequisite():
    packages = [("[2P]", "[2]", f"[2] {CONDITIONS[2]}"), ("[3P]", "[1]", f"[1] {CONDITIONS[1]}")]
    install({"39 7111 Z84": "X [2P0..2] ⊻ [3P0..1]"}, {}, packages)
    twice = changed(ORDERS, "CAV+Z84", "CAV+Z84'\nCAV+Z84")
    assert found(twice) == [("ahb-package", "CAV", "Z38")]
    assert found(changed(twice, "BGM+Z10", "BGM+Z11")) == []


def test_too_few_repeats_are_missing():
    install({"SG 46": "Muss [2002]"}, CONDITIONS)
    assert found(ORDERS) == [("ahb-missing-segment", "RFF", "Z29")]
    assert found(changed(ORDERS, "RFF+Z03", "RFF+Z09:1'\nRFF+Z03")) == []


def test_a_field_that_is_not_listed_is_a_warning():
    install({"14 3412": "X", "18 3124": ""})
    assert {(f["severity"], f["data_element"], f["aperak_code"]) for f in findings(ORDERS)} == {
        ("warning", "3124", None)
    }


@pytest.mark.parametrize(
    "content",
    [
        without(ORDERS, "DTM+137"),
        changed(ORDERS, "BGM+Z10", "BGM+Z99"),
        changed(ORDERS, "DTM+203:", "DTX+203:"),
        changed(ORDERS, "DTM+203:", "DTM+999:"),
        changed(NO_DATE, "UNS+S'", "UNS+S'\nDTM+203:20200101:102'"),
        changed(ORDERS, "203:825", "203:x"),
    ],
    ids=range(6),
)
def test_what_breaks_the_guide_is_not_reported_twice(content):
    before = found(content)
    install({"4": "Muss [1]", "5": "Muss [1]", "29 5004": "X [902]"}, CONDITIONS)
    assert (found(content), len(before)) == (before, 1)


def test_a_row_that_does_not_fit_the_guide_gives_no_error():
    install({}, extra=[line("segment", "Status", "", "STS", "", "", "Muss")])
    [use_case] = verdict(ORDERS).use_cases
    assert (found(ORDERS), use_case.is_complete, use_case.unjoined) == ([], False, ["STS Status"])


def test_an_answer_decides_and_can_be_taken_back():
    install({"4": "Muss [3]"}, CONDITIONS)
    document = opened(NO_DATE)
    for answer, expected in ((True, 1), (False, 0), (True, 1), (None, 0)):
        document.answer(document.analysis.messages[0], CONDITIONS[3], answer)
        assert len(findings(document)) == expected
        assert document.analysis.messages[0].verdict.undecided == (answer is None)


def test_the_insert_menu_and_new_groups_follow_the_use_case():
    install(
        {
            "5": "",
            "SG 14": "Muss",
            "15 3155 TE": "",
            "15 3155 FX": "",
            "15 3155 AJ": "",
            "15 3155 AL": "",
        }
    )
    document = opened(without(ORDERS, "DTM+Z02", "CTA", "COM"))
    offers = {o.entry.first.nr: o for o in inserting.offers(document, node_of(document, "NAD+MS"))}
    assert (offers[5].need.name, offers[14].need.name) == ("EXCLUDED", "REQUIRED")
    inserting.insert(document, offers[14].entry, offers[14].index)
    assert "CTA+IC'\nCOM+:EM'" in document.source.text()


def test_an_ahb_may_come_before_its_mig(cli, tmp_path):
    lines = [
        {**x, "value_pool_entry": x["value_pool_entry"].replace("1.1j", "7.7")}
        for x in orders_lines({"4": "Muss"}, {})
    ]
    (tmp_path / "ahb.docx").write_bytes(nested_ahb("ORDERS", {"17001": lines}))
    (tmp_path / "mig.docx").write_bytes(docx(mig_xml(Library().guide("ORDERS", "1.1j"), "7.7")))
    assert cli("guides", "import", tmp_path / "ahb.docx")[0] == 0
    assert b"MIG missing" in cli("guides", "list")[1]
    assert cli("guides", "import", tmp_path / "mig.docx")[0] == 0
    assert found(changed(NO_DATE, "1.1j", "7.7")) == [("ahb-missing-segment", "DTM", "Z29")]


def test_the_download_brings_the_ahb_that_is_in_force_with_the_mig(server, cli):
    lines = [
        {**x, "value_pool_entry": x["value_pool_entry"].replace("1.1j", "7.7")}
        for x in orders_lines({}, {})
    ]
    server.offer("ORDERS MIG 7.7", docx(mig_xml(Library().guide("ORDERS", "1.1j"), "7.7")))
    server.offer("ORDERS AHB 9.8", b"", validFrom="2010-01-01", validTo="2019-12-31")
    server.offer("ORDERS / ORDRSP AHB 9.9", b"", fileType="application/pdf")
    server.offer("ORDERS / ORDRSP AHB 9.9", nested_ahb("ORDERS", {"17001": lines}))
    assert cli("guides", "download", "ORDERS", "7.7")[0] == 0
    assert list(Library().use_case_editions("ORDERS", "7.7")) == ["17001"]
    assert cli("guides", "download", "ORDERS", "7.7")[1].count(b"up to date") == 2


def test_an_expression_that_is_nested_too_deep_is_refused():
    with pytest.raises(Refusal, match="50"):
        install({"4": "Muss " + "(" * 51 + "[1]" + ")" * 51}, CONDITIONS)


def test_a_damaged_use_case_is_set_aside():
    [edition] = install({})
    (edition.folder / "use-case-17001.json").write_text("{")
    document = opened(ORDERS)
    assert (document.analysis.messages[0].checked, len(document.analysis.library.problems())) == (
        "mig",
        1,
    )


def test_after_edits_the_findings_are_those_of_a_fresh_check():
    install(
        {"4": "Muss [1]", "5": "Muss [2]", "SG 25": "Muss [2001]", "29 5004": "X [937]"}, CONDITIONS
    )
    library, lines = Library(), [x + "\n" for x in ORDERS.splitlines()[3:-2]]
    pieces = st.sampled_from(["", "BGM+Z11+1'\n", "RFF+Z13:17002'\n", "MOA+203:1.5'\n", *lines])

    @settings(max_examples=40)
    @given(st.lists(st.tuples(st.integers(3, 45), st.integers(0, 1), pieces), max_size=5))
    def run(edits):
        document = Document.from_text(ORDERS, library)
        for start, count, text in edits:
            document.splice(start, start + count, text)
            fresh = Document.from_text(document.source.text(), library)
            assert findings(document) == findings(fresh)
            assert list(all_nodes(document)) == list(all_nodes(fresh))
            assert tree.severity_rank(
                document.analysis, tree.root(document.analysis)
            ) == tree.severity_rank(fresh.analysis, tree.root(fresh.analysis))

    run()


def test_the_short_cut_through_like_groups_changes_no_finding(monkeypatch):
    conditions = {
        **CONDITIONS,
        6: "Wenn in dieser SG29 QTY DE6060 = 7/8",
        7: "Wenn in dieser SG29 QTY DE6411 = H87",
    }
    rules = {
        "29": "Muss [6] Kann",
        "29 5004": "X [902] [7]",
        "SG 46": "Muss [7]",
        "46 1154": "X [940]",
    }
    install(rules, conditions)
    monkeypatch.setattr("edieditor.document.short_cuts.choosing.SHORT_FILE", 0)
    library, lines = Library(), large_orders(30).splitlines(keepends=True)
    pieces = st.sampled_from(
        [
            "",
            "QTY+145:7:H87'\n",
            "QTY+145:2'\n",
            "MOA+203:-1'\n",
            "RFF+Z09:1234567890123'\n",
            "RFF+Z03:1'\n",
        ]
    )

    @settings(max_examples=40)
    @given(st.dictionaries(st.integers(30, len(lines) - 6), pieces, min_size=3, max_size=12))
    def run(edits):
        text = "".join(edits.get(at, line) for at, line in enumerate(lines))
        results = []
        for switch in "10":
            monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", switch)
            document = Document.from_text(text, library)
            results.append((findings(document), document.analysis.messages[0].verdict.undecided))
        assert results[0] == results[1]

    run()
    faulty = (
        "".join(lines).replace("MOA+203:20.50", "MOA+203:-1").replace("MOA+203:7.50'\nRFF", "RFF")
    )
    monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", "1")
    assert found(recounted(faulty)) == [
        ("ahb-missing-segment", "MOA", "Z29"),
        ("ahb-format", "MOA", "Z35"),
    ]


def test_another_pruefidentifikator_brings_its_own_use_case_also_for_unb():
    envelope = [
        line("segment", "Kopf", "", "UNB", expression="Muss"),
        line("dataelement", "Kopf", "", "UNB", "0026", expression="X"),
    ]
    other = envelope + orders_lines({"4": "Muss"}, {})
    cases = {"17001": orders_lines({}, {}), "17002": other}
    import_document(
        nested_ahb("ORDERS", cases), "a.docx", Library().user_store, lambda _share: None
    )
    document = opened(without(ORDERS, "DTM+203"))
    naming = index_of(document, "RFF+Z13")
    for identifier, expected in (
        ("17002", [("ahb-missing-element", "UNB"), ("ahb-missing-segment", "DTM")]),
        ("17001", []),
    ):
        document.set_value(naming, 1, 2, identifier)
        assert [case.id for case in document.analysis.messages[0].verdict.use_cases] == [identifier]
        assert [(f["rule"], f["tag"]) for f in findings(document)] == expected
