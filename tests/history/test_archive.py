"""Lookups through the index, and whether what they find was rejected or cancelled."""

import re
import sqlite3
import zipfile
from contextlib import closing
from datetime import date

import pytest

from edieditor.clearing.archive.fate import Fates
from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.archive.recent import Recent
from edieditor.clearing.history.location import LocationHistory
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.work_list import index
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.history.files import change
from tests.history.scenes import street
from tests.processes.support import at
from tests.support.mails import eml
from tests.support.samples import changed
from tests.work_list.files import (
    GRID,
    INVOICE,
    LOAD_PROFILE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    read,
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
    assert names(completed(archive.finding_at(LOCATION, "UTILMD"))) == ["request"]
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
        ({"paid": at("261120:1000", PAID), "refused": REFUSED}, {"rejection": "refused"}),
        ({"receipt": contrl("261116:1100", "NB26111601").replace("+4+12", "+7")}, {}),
        (
            {
                "c": contrl("261116:1100", "NB26111601"),
                "void": contrl("261116:1200", "CNB26111601", FROM_GRID),
            },
            {},
        ),
        (
            {
                "storno": STORNO,
                "refused": remittance("261126:1000", "239", "ST-1"),
                "void": contrl("261126:1100", "R239", FROM_GRID),
            },
            {"cancellation": "storno"},
        ),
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


def test_an_aperak_is_opened_although_its_record_has_the_number_that_it_rejects(tmp_path):
    error = "RFF+ACE:NB26111601", "ERC+Z10", "RFF+ACW:1", f"RFF+AGO:{NUMBER}"
    aperak = sent("261116:1100", "A1", "UNH+1+APERAK:D:07B:UN:2.2", "BGM+313+A1", *error)
    archive = archive_of(tmp_path / "post", invoice=INVOICE, aperak=aperak)
    assert archive.transaction(Fates(archive).of(archive.numbered(NUMBER)[0]).rejection).id == "A1"


def test_the_answers_are_in_the_order_in_which_they_were_sent(tmp_path):
    """One names the transaction, and one its document."""
    early = changed(at("260101:1000", REFUSAL), "RFF+TN:V-4711", "RFF+TN:D-1")
    request = re.sub(r"BGM\+E01\+[^']*", "BGM+E01+D-1", REGISTRATION)
    archive = archive_of(tmp_path / "post", request=request, refusal=REFUSAL, z=early)
    assert names(Fates(archive).of(archive.numbered("V-4711")[0]).answers) == ["z", "refusal"]


def test_an_answer_means_the_last_transaction_of_that_number_before_it(tmp_path):
    copies = {f"day{day}": at(f"2611{day}:1000", INVOICE) for day in (16, 17, 18, 20, 21)}
    archive = archive_of(
        tmp_path / "post", refused=REFUSED, early=remittance("261101:1000", "481"), **copies
    )
    meant = map(Fates(archive).meant_by, archive.referring_to(NUMBER, "REMADV"))
    assert list(map(names, meant)) == [["day16"], ["day20"]]


def test_a_number_means_its_transaction_and_not_all_of_a_document_of_that_number(tmp_path):
    body = [s for n in ("V-4711", "V2") for s in (f"IDE+24+{n}", "RFF+Z13:55001")]
    requests = sent("260101:1000", "U1", "UNH+1+UTILMD:D:11A:UN:S2.2", "BGM+E01+V-4711", *body)
    archive = archive_of(tmp_path / "post", requests=requests, refusal=REFUSAL)
    assert [Fates(archive).of(one).counts for one in archive.numbered("V-4711")] == [False, True]
    assert archive.numbered("V-4711", "INVOIC") == archive.referring_to("V-4711", "INVOIC") == []


def test_files_that_undo_each_other_end_the_search(tmp_path):
    def storno(number, cancels):
        return changed(STORNO, "+457+ST-1", f"+457+{number}", f"OI:{NUMBER}", f"OI:{cancels}")

    def receipt(reference, about, parties):
        return contrl("261116:1100", about, parties).replace(f"C{about}", reference)

    archive = archive_of(
        tmp_path / "post",
        a=storno("S1", "S2"),
        b=storno("S2", "S1"),
        itself=storno("S3", "S3"),
        c=receipt("C1", "C2", FROM_GRID),
        d=receipt("C2", "C1", FROM_GRID[::-1]),
    )
    fates = Fates(archive)
    one, other, itself = found = archive.of_type("INVOIC")
    assert (fates.meant_by(one), fates.meant_by(itself)) == ([other], [])
    assert fates.of(one).counts == fates.of(other).counts
    [first] = archive.records_in(found[0].file._replace(name="c.edi"))
    [second] = fates.receipts_for(first)
    assert fates.of(first).counts == fates.of(second).counts


def test_each_attachment_of_a_mail_is_found_and_opened(tmp_path):
    attachments = {"z.edi": at("261125:1000", INVOICE), "a.edi": STORNO}
    mail = eml(*((name, text.encode("latin-1")) for name, text in attachments.items()))
    (tmp_path / "post.eml").write_bytes(mail)
    archive = Archive.of([tmp_path / "post.eml"], Library())
    invoice, storno = archive.of_type("INVOIC")
    assert ("z.edi" in invoice.path, archive.transaction(storno).id) == (True, "ST-1")
    assert archive.records_in(storno.file) == [storno]


def test_single_files_of_one_name_stay_apart_and_one_in_a_named_folder_counts_once(tmp_path):
    first = written(tmp_path / "a", same=INVOICE, other=REFUSAL) / "same.edi"
    second = written(tmp_path / "b", same=STORNO) / "same.edi"
    archive = Archive.of([first, second, first.parent], Library())
    invoice, storno = archive.of_type("INVOIC")
    assert (archive.records_in(storno.file), archive.document(invoice.file).path) == (
        [storno],
        first,
    )


def test_a_file_that_cannot_be_read_is_named_and_the_others_count(tmp_path):
    root = written(tmp_path / "post", gone=at("261101:1000", LOAD_PROFILE), values=LOAD_PROFILE)
    written(root, a=at("260101:1000", REGISTRATION), request=REGISTRATION)
    written(root, later=change("C", "2026-12-30", street("2026-01-01", None, "Neuweg")))
    (root / "broken.zip").write_bytes(b"PK\x03\x04 cut off")
    archive = Archive.of([root], Library())
    assert [problem.startswith(f"{root / 'broken.zip'}: ") for problem in archive.problems] == [
        True
    ]
    (root / "gone.edi").unlink()
    (root / "a.edi").unlink()
    history, collection = LocationHistory(LOCATION), SeriesCollection()
    completed(history.read(archive))
    completed(collection.read(archive, None))
    assert history.master_data(date(2026, 7, 1))
    assert (len(history.lanes[0].pending), len(collection.keys)) == (1, 1)
    assert [any(name in text for text in archive.problems) for name in ("gone.edi", "a.edi")] == [
        True,
        True,
    ]


def test_an_index_with_a_damaged_row_is_made_anew(tmp_path):
    archive = Archive(Library(), [read(written(tmp_path / "post", invoice=INVOICE, storno=STORNO))])
    with closing(sqlite3.connect(index.path_for(tmp_path / "post"))) as database, database:
        database.execute("UPDATE files SET facts = 'damaged'")
    assert names(archive.numbered(NUMBER)) == ["invoice"]
    with closing(sqlite3.connect(index.path_for(tmp_path / "post"))) as database:
        assert ("damaged",) not in database.execute("SELECT facts FROM files").fetchall()


def test_an_empty_folder_has_nothing(tmp_path):
    assert archive_of(tmp_path / "post").is_empty


def test_a_file_is_read_once_for_all_its_transactions(tmp_path):
    archive = archive_of(tmp_path / "post", invoice=INVOICE, storno=STORNO)
    invoice, storno = archive.of_type("INVOIC")
    opened = archive.transaction(invoice)
    archive.transaction(storno)
    (tmp_path / "post" / "invoice.edi").unlink()
    assert archive.transaction(invoice) is opened


def test_what_was_used_longest_ago_makes_room():
    recent = Recent(10)

    def kept_after(*uses):
        for key, size in uses:
            recent.get(key, lambda key, size=size: (key, size))
        return "".join(key for key in "abcde" if recent.kept(key))

    assert kept_after(("a", 4), ("b", 6), ("a", 4)) == "ab"
    assert kept_after(("a", 4), ("c", 1)) == "ac"
    assert kept_after(("d", 5)) == "acd"
    assert kept_after(("e", 11)) == "e"


def test_a_delivery_that_follows_an_order_is_no_answer_to_it(tmp_path):
    order = sent("260101:1000", "O", "UNH+1+ORDERS:D:09B:UN:1.4b", "BGM+7+O1", "RFF+Z13:17102")
    head = "UNH+1+MSCONS:D:04B:UN:2.5", "BGM+7+M1", "RFF+AGI:O1", "RFF+Z13:13017"
    delivery = sent("260102:1000", "M", *head, parties=FROM_GRID)
    archive = archive_of(tmp_path / "post", order=order, delivery=delivery)
    fates, [filed] = Fates(archive), archive.numbered("O1")
    assert (names(fates.reactions_to(filed)), fates.of(filed).answers) == (["delivery"], ())
