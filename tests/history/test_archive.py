"""Lookups through the index, and whether what they find was rejected or cancelled."""

import sqlite3
import zipfile
from contextlib import closing

import pytest

from edieditor.clearing.archive.fate import Fates
from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.work_list import index
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from tests.processes.support import at
from tests.support.samples import changed
from tests.work_list.files import (
    GRID,
    INVOICE,
    LOAD_PROFILE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    written,
)

LOCATION, NUMBER = "51238696781", "RE-2026-100234"
STORNO = changed(
    at("261125:1000", INVOICE).replace("NB26111601", "STORNO"),
    *(f"BGM+380+{NUMBER}", "BGM+457+ST-1"),
    *("RFF+Z13:31002'", f"RFF+Z13:31004'RFF+OI:{NUMBER}'"),
)


def sent(stamp, reference, *segments, parties=(SUPPLIER, GRID)):
    head = f"UNB+UNOC:3+{parties[0]}:500+{parties[1]}:500+{stamp}+{reference}"
    return "'".join([head, *segments, f"UNT+{len(segments) + 1}+1", f"UNZ+1+{reference}", ""])


def remittance(stamp, code, number=NUMBER):
    use_case = {"481": "33001", "239": "33002"}[code]
    head = "UNH+1+REMADV:D:05A:UN:2.9e", f"BGM+{code}+A{code}", f"RFF+Z13:{use_case}"
    return sent(stamp, f"R{code}", *head, f"DOC+380+{number}", "UNS+S")


def contrl(stamp, reference, parties=(SUPPLIER, GRID)):
    about = f"UCI+{reference}+{parties[1]}:500+{parties[0]}:500+4+12"
    return sent(stamp, f"C{reference}", "UNH+1+CONTRL:D:3:UN:2.0b", about, parties=parties)


def archive_of(root, **texts):
    return Archive.of([written(root, **texts)], Library())


def names(found):
    return [filed.file.name.removesuffix(".edi") for filed in found]


def test_transactions_are_found_by_location_sender_number_and_reference(tmp_path):
    texts = {"invoice": INVOICE, "storno": STORNO, "request": REGISTRATION, "refusal": REFUSAL}
    archive = archive_of(tmp_path / "post", **texts)
    with archive.kept_open():
        assert names(archive.at_location(LOCATION)) == ["invoice", "storno", "request"]
        assert names(archive.at_location(LOCATION, "UTILMD")) == ["request"]
        assert names(archive.from_sender(GRID, "INVOIC")) == ["invoice", "storno"]
        assert names(archive.numbered("ABL-2026-0815")) == ["refusal"]
        assert names(archive.referring_to("V-4711")) == ["refusal"]
    [found] = archive.numbered("V-4712")
    assert archive.transaction(found).use_case == "55003"
    assert names(archive.of_type("UTILMD")) == ["request", "refusal"]
    assert archive.at_location("5123869678") == archive.of_type("PRICAT") == []


def test_a_file_counts_once_whether_named_alone_or_with_its_folder_and_a_zip_is_read(tmp_path):
    root = written(tmp_path / "post", invoice=INVOICE, values=LOAD_PROFILE)
    with zipfile.ZipFile(tmp_path / "more.zip", "w") as packed:
        packed.writestr("storno.edi", STORNO)
    archive = Archive.of([root / "invoice.edi", root, root, tmp_path / "more.zip"], Library())
    invoice, _storno = found = archive.at_location(LOCATION, "INVOIC")
    assert names(found) == ["invoice", "storno"]
    assert Fates(archive).of(invoice).cancellation == found[1]


def test_a_damaged_index_is_made_anew_in_the_midst_of_lookups(tmp_path):
    archive = archive_of(tmp_path / "post", invoice=INVOICE, storno=STORNO)
    with closing(sqlite3.connect(index.path_for(tmp_path / "post"))) as database:
        database.execute("DROP TABLE keys")
    with archive.kept_open():
        assert names(archive.numbered(NUMBER)) == ["invoice"]


def test_a_file_that_has_changed_meanwhile_is_named(tmp_path):
    archive = archive_of(tmp_path / "post", invoice=INVOICE, storno=STORNO)
    written(tmp_path / "post", invoice=REFUSAL)
    with pytest.raises(EdiEditorError, match=r"invoice\.edi: It has changed"):
        archive.transaction(archive.numbered(NUMBER)[0])


REFUSED, PAID = remittance("261120:1000", "239"), remittance("261130:1000", "481")
FROM_GRID = GRID, SUPPLIER


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        ({"other": remittance("261120:1000", "239", "RE-2")}, {}),
        ({"refused": REFUSED}, {"rejection": "refused"}),
        ({"refused": REFUSED, "paid": PAID}, {"acceptance": "paid"}),
        ({"refused": REFUSED, "void": contrl("261120:1100", "R239", FROM_GRID)}, {}),
        ({"contrl": contrl("261116:1100", "NB26111601"), "paid": PAID}, {"rejection": "contrl"}),
        ({"storno": STORNO}, {"cancellation": "storno"}),
        ({"storno": STORNO, "void": contrl("261125:1100", "STORNO")}, {}),
        ({"storno": STORNO, "refused": remittance("261126:1000", "239", "ST-1")}, {}),
        ({"again": at("261118:1000", INVOICE), "refused": REFUSED}, {}),
        ({"again": at("261118:1000", INVOICE), "c": contrl("261118:1100", "NB26111601")}, {}),
    ],
)
def test_the_fate_of_an_invoice(tmp_path, others, expected):
    archive = archive_of(tmp_path / "post", invoice=INVOICE, **others)
    fate = Fates(archive).of(archive.numbered(NUMBER, "INVOIC")[0])
    told = {key: getattr(fate, key) for key in ("rejection", "acceptance", "cancellation")}
    assert {key: names([filed])[0] for key, filed in told.items() if filed} == expected
    assert fate.counts == (expected.keys() <= {"acceptance"})


def test_an_aperak_rejects_only_the_transaction_that_it_names(tmp_path):
    head = "UNH+1+UTILMD:D:11A:UN:S2.2", "BGM+E01+D1"
    body = [s for n in "12" for s in (f"IDE+24+V{n}", f"LOC+Z16+{LOCATION}", "RFF+Z13:55001")]
    error = "RFF+ACE:U1", "ERC+Z10", "RFF+ACW:1", "RFF+AGO:D1", "RFF+TN:V2"
    aperak = "UNH+1+APERAK:D:07B:UN:2.2", "BGM+313+A1", *error
    archive = archive_of(
        tmp_path / "post",
        requests=sent("261201:1000", "U1", *head, *body),
        aperak=sent("261201:1100", "A1", *aperak, parties=FROM_GRID),
    )
    fates = Fates(archive)
    assert [f.record.id for f in archive.at_location(LOCATION) if fates.of(f).counts] == ["V1"]
