"""The download, against a server of our own."""

from datetime import date

import pytest

from edieditor.importers.bdew import catalogue
from edieditor.library.library import Library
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
    assert "cannot be reached" in failure(
        "--all", "--address", server.address.replace("http", "https")
    )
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
