"""The download, against a server of our own."""

import socket
from datetime import date

import pytest

from edieditor.importers.bdew import catalogue
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import decision_trees, handbooks
from tests.support.documents import docx, mig_xml
from tests.support.samples import REQOTE


def reqote(version, edition="01.04.2030"):
    return docx(mig_xml(Library().guide("REQOTE", "1.0"), version, edition))


def installed():
    return {g.version: g.edition for g in Library().listing() if g.source == "imported"}


def test_a_file_gets_the_latest_free_edition_of_what_it_needs(server, cli, tmp_path):
    corrected = "REQOTE MIG 7.7 - informatorische Lesefassung - konsolidierte Lesefassung Stand: {}"
    server.offer("REQOTE MIG 7.7 ", reqote("7.7"))
    server.offer(corrected.format("02.05.2030"), reqote("7.7", "02.05.2030"))
    server.offer(corrected.format("01.06.2030"), b"", isFree=False)
    server.offer(corrected.format("01.07.2030"), b"", fileId=None)
    server.offer("REQOTE MIG 7.7 - Konsultationsfassung Stand: 01.08.2030", b"")
    server.offer("REQOTE MIG 7.7a", b"")
    (tmp_path / "a.edi").write_text(REQOTE.replace("UN:1.0", "UN:7.7"))
    assert cli("guides", "download", "--for", tmp_path / "a.edi")[0] == 0
    assert (installed(), server.requests) == (
        {"7.7": "2030-05-02"},
        ["/api/documents", "/api/downloadFile/2"],
    )
    assert b"up to date" in cli("guides", "download", "REQOTE", "7.7")[1]


def test_all_in_force_are_fetched_over_at_most_three_connections(server, cli):
    for number in range(7):
        server.offer(f"REQOTE MIG 7.{number}", reqote(f"7.{number}"))
    server.offer("REQOTE MIG 6.0", reqote("6.0"), validTo="2021-01-01T00:00:00")
    server.offer("REQOTE MIG 8.0", reqote("8.0"), validFrom="2999-01-01T00:00:00")
    server.delay = 0.1
    assert cli("guides", "download", "--all")[0] == 0
    assert list(installed()) == [f"7.{number}" for number in range(7)]
    assert 1 < server.most_open <= 3


@pytest.mark.parametrize(("breaks", "status"), [(3, 0), (4, 2)])
def test_a_transfer_that_breaks_off_is_tried_again(server, cli, breaks, status):
    server.offer("REQOTE MIG 7.7", reqote("7.7"))
    server.breaks = breaks
    result = cli("guides", "download", "REQOTE", "7.7")
    assert (result[0], bool(installed()), "broke off" in result[2]) == (
        status,
        not status,
        bool(status),
    )


def test_another_form_is_taken_if_the_first_is_unreadable(server, cli):
    server.offer("REQOTE MIG 7.7", reqote("7.7"), fileType="application/pdf")
    server.offer("REQOTE MIG 7.7 - informatorische Lesefassung", b"<html>Wartung</html>")
    assert (cli("guides", "download", "REQOTE", "7.7")[0], list(installed())) == (0, ["7.7"])


def test_the_systems_proxy_is_used(server, cli, monkeypatch):
    server.offer("REQOTE MIG 7.7", reqote("7.7"))
    monkeypatch.setenv("http_proxy", server.address)
    assert cli("guides", "download", "REQOTE", "7.7")[0] == 0
    assert server.requests[0] == f"{server.address}/api/documents"  # Only a proxy gets whole URLs.


def test_failures_are_sentences(server, cli):
    def failure(*arguments):
        status, _out, err = cli("guides", "download", *arguments)
        assert (status, err.count("\n"), installed()) == (2, 1, {})
        return err

    assert "no free guide for REQOTE 7.7" in failure("REQOTE", "7.7")
    assert "either TYPE VERSION" in failure("REQOTE")
    assert "no web address" in failure("--all", "--address", "file:///guides")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert "cannot be reached" in failure("--all", "--address", address)
    server.offer("REQOTE MIG 7.7", None)
    assert "REQOTE MIG 7.7: 127.0.0.1 answered with status 404" in failure("--all")
    server.files["/api/documents"] = b"<html>"
    assert "not BDEW's catalogue" in failure("--all")


@pytest.fixture(scope="module")
def offers(corpus):
    return catalogue.parse((corpus / "bdew/reference/catalogue-2026-02.json").read_bytes())


@pytest.mark.parametrize(("name", "file_id"), [("MSCONS 2.4c", 9650), ("UTILMD S2.1", 12024)])
def test_the_real_catalogue_gives_the_latest_word_file(offers, name, file_id):
    assert catalogue.for_version(offers, *name.split(), date(2026, 2, 20))[0][0].file_id == file_id


def test_the_real_catalogue_has_one_mig_in_force_for_each_type(offers):
    migs = [
        files[0] for files in catalogue.in_force(offers, date(2026, 4, 1)) if files[0].kind == "MIG"
    ]
    assert len({offer.types for offer in migs}) == 17
    assert sorted(o.version for o in migs if o.types == ("UTILMD",)) == ["G1.1", "S2.1"]
    assert len(migs) == 18


@pytest.mark.parametrize(
    ("name", "day", "books"),
    [
        ("CONTRL 2.0b", "2026-02-20", ["CONTRL AHB 1.0"]),
        ("CONTRL 2.0b", "2024-06-01", ["APERAK/CONTRL AHB 2.3n"]),
        ("APERAK 2.1i", "2026-02-20", ["APERAK AHB 1.0"]),
        ("APERAK 2.1h", "2026-02-20", ["APERAK/CONTRL AHB 2.3n"]),
        ("ORDCHG 1.1", "2026-02-20", ["ORDCHG AHB 1.0a"]),
        ("UTILMD S1.1a", "2026-02-20", ["UTILMD AHB MaBiS 4.1a", "UTILMD AHB Strom 1.2a"]),
        ("UTILMD G1.0a", "2026-02-20", ["UTILMD AHB Gas 1.0a"]),
        ("UTILMD G1.0a", "2024-06-01", ["UTILMD AHB Gas 1.0a"]),
    ],
)
def test_the_real_catalogue_gives_the_ahbs_of_the_day(offers, name, day, books):
    mig, *others = catalogue.for_version(offers, *name.split(), date.fromisoformat(day))
    assert (mig[0].kind, sorted(files[0].name for files in others)) == ("MIG", books)
    assert all({file.form for file in files} == {"docx", "pdf"} for files in others)


def test_the_real_catalogue_has_the_lists_and_no_withdrawn_document_in_force(offers):
    names = [files[0].name for files in catalogue.in_force(offers, date(2026, 4, 1))]
    assert {"ARTIKEL 5.6", "KONFIG 1.3c", "OBIS 2.5c", "PRUEFID 3.3"} <= set(names)
    assert any(name.startswith("EBD") for name in names)
    archived = [files[0].name for files in catalogue.in_force(offers, date(2024, 10, 23))]
    assert "UTILMD AHB Strom 2.0" not in archived and "UTILMD AHB Strom 1.2a" in archived


def test_an_ahb_whose_number_has_restarted_wins_by_its_date(cli, tmp_path):
    for version, published, corrected in (
        ("2.4a", "01.10.2024", "23.06.2025"),
        ("1.0", "01.04.2025", "01.04.2025"),
    ):
        xml = handbooks.nested_xml("ORDERS", {"17001": handbooks.orders_lines({}, {})})
        xml = xml.replace("9.9", version).replace(
            "01.04.2030", f"{corrected} Publikationsdatum: {published}"
        )
        (tmp_path / f"{version}.docx").write_bytes(docx(xml))
    assert cli("guides", "import", tmp_path)[0] == 0
    assert Library().use_case_editions("ORDERS", "1.1j")["17001"].provenance.version == "1.0"


def test_an_aperak_gets_its_ahb_and_a_lacking_one_is_named(server, cli, tmp_path):
    aperak = resource("examples", "current", "APERAK-2.2-Fehlermeldung.edi").read_bytes()
    (tmp_path / "a.edi").write_bytes(aperak.replace(b":2.2", b":2.1h"))
    server.offer("APERAK MIG 2.1h", docx(mig_xml(Library().guide("APERAK", "2.1h"), "2.1h")))
    assert (
        b"no free AHB for APERAK 2.1h" in cli("guides", "download", "--for", tmp_path / "a.edi")[1]
    )
    server.offer("APERAK / CONTRL AHB 2.3n", None, fileType="application/pdf")
    status, _out, err = cli("guides", "download", "--for", tmp_path / "a.edi")
    assert (status, server.requests[-1]) == (2, "/api/downloadFile/2")
    assert f"APERAK / CONTRL AHB 2.3n in a browser from {server.address}/api/downloadFile/2" in err


def test_without_the_catalogue_the_documents_are_named(server, cli):
    server.files["/api/documents"] = None
    err = cli("guides", "download", "UTILMD", "S2.3")[2]
    assert "UTILMD MIG S2.3, UTILMD AHB in a browser" in err


def test_newer_documents_are_only_listed_until_they_are_asked_for(server, cli):
    server.offer("MSCONS MIG 2.5", b"", validFrom="2026-10-01T00:00:00")
    server.offer("MSCONS AHB 3.2", b"", validFrom="2026-10-01T00:00:00")
    server.offer("MSCONS MIG 2.4b", b"")
    assert b"no newer document" in cli("guides", "newer")[1]
    server.offer("REQOTE MIG 7.7", reqote("7.7"), validFrom="2999-04-01T00:00:00")
    assert cli("guides", "newer")[1].splitlines() == [b"REQOTE MIG 7.7, in force from 2999-04-01"]
    assert set(server.requests) == {"/api/documents"}
    assert (cli("guides", "download", "--newer")[0], list(installed())) == (0, ["7.7"])


def test_the_decision_trees_are_downloaded_as_word_only(server, cli):
    title = "Entscheidungsbaum-Diagramme und Codelisten 9.9"
    server.offer(title, b"", fileType="application/pdf")
    assert "free only as a PDF" in cli("guides", "download", "EBD")[2]
    server.offer(f"{title} - informatorische Lesefassung", decision_trees.document())
    assert cli("guides", "download", "EBD")[0] == 0
    assert [edition.about.kind for edition in Library().other_documents()] == ["EBD"]


def test_a_download_has_a_limit(server, cli, monkeypatch):
    server.offer("REQOTE MIG 7.7", bytes(3_000_000))
    monkeypatch.setattr("edieditor.limits.GUIDE_BYTES", 1_000_000)
    assert "limit of 1 MB" in cli("guides", "download", "--all")[2]
