"""Which answer is owed, and what `explain` says where a partner rejects what we only warn of."""

import json
import re
from datetime import date

import pytest

from edieditor import partners
from edieditor.clearing import aperak, contrl
from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.meaning import answers
from tests.clearing.test_answering import NAMED, UCM, body
from tests.rules.test_type_rules import INVOICE, PROFILE, REGISTRATION, doubled, values_of
from tests.support import answers as written
from tests.support.answers import explained
from tests.support.samples import ORDERS, changed, findings, opened, recounted


def kinds(document):
    return [piece[:7] for piece in document.source.pieces if piece.startswith(("BGM", "ERC"))]


def with_a_faulty_second(text):
    transaction = text[text.index("IDE+") : text.index("UNT+")]
    faulty = re.sub(r"(DTM\+9[23]:\d{8})\d{4}", r"\g<1>1234", transaction).replace(
        "IDE+24+", "IDE+24+BAD"
    )
    return changed(text, "UNT+", faulty + "UNT+")


def test_electricity_answers_each_transaction():
    answer = aperak.write(opened(with_a_faulty_second(REGISTRATION)).analysis)
    assert kinds(answer) == ["BGM+312", "BGM+313", "ERC+Z35"]
    assert [p for p in answer.source.pieces if "RFF+TN" in p] == [
        "RFF+TN:V-4711'\n",
        "RFF+TN:BADV-4711'\n",
    ]


def test_gas_gets_only_rejections(cli, tmp_path):
    library = Library()
    text = new.make(
        library, new.Request(library.guide("UTILMD", *library.in_force("UTILMD")[:1]), "44004")
    ).source.text()
    assert kinds(aperak.write(opened(with_a_faulty_second(text)).analysis)) == [
        "BGM+313",
        "ERC+Z35",
    ]
    (tmp_path / "a").write_text(text, "latin-1")
    status, _out, err = cli("aperak", tmp_path / "a", "-o", tmp_path / "b")
    assert (status, "No APERAK is owed" in err, (tmp_path / "b").exists()) == (2, True, False)
    assert "not owed" not in cli("contrl", tmp_path / "a", "-o", "-")[2]


def test_an_acknowledgement_in_electricity_is_written_with_a_word(cli, tmp_path):
    (tmp_path / "a").write_text(REGISTRATION, "latin-1")
    status, out, err = cli("contrl", tmp_path / "a", "-o", "-")
    assert (status, b"UCI" in out, "not owed" in err) == (0, True, True)


def test_the_partner_list_tells_the_sector_of_a_gln():
    analysis = opened(PROFILE.replace(":500", ":14").replace("::293", "::9")).analysis
    assert any("not known" in remark for remark in aperak.remarks(analysis))
    partners.save({"9900123000005": partners.Partner(sector="Gas")})
    assert contrl.sector(analysis.source.segment(0)) == "Gas"


def test_a_transaction_without_its_ahb_is_not_accepted():
    text = with_a_faulty_second(REGISTRATION).replace("Z13:55001", "Z13:55002", 1)
    library = Library()
    del library.use_case_editions("UTILMD", "S2.2", date(2026, 12, 17))["55002"]
    analysis = Document.from_text(text, library).analysis
    assert kinds(aperak.write(analysis)) == ["BGM+313", "ERC+Z35"]
    assert aperak.remarks(analysis)[0].endswith("in full: 1")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (PROFILE.replace("164:202610232215", "164:202610232145"), "Z34"),
        (
            recounted(
                "".join(
                    [*values_of(PROFILE)[0], *values_of(PROFILE)[1][1:], *values_of(PROFILE)[2]]
                )
            ),
            "Z30",
        ),
    ],
    ids=["backwards", "gap"],
)
def test_a_faulty_series_is_rejected(content, code):
    answer = aperak.write(opened(content).analysis)
    assert (kinds(answer), findings(answer)) == (["BGM+313", f"ERC+{code}"], [])
    [error] = explained(answer, content)["errors"]
    assert (error["segment"], error["our_check"]) == (findings(content)[0]["segment"], "agree")


UTF_8 = ORDERS.encode()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (UTF_8, "UCD+21+"),
        (b"\xef\xbb\xbf" + ORDERS.encode("ascii", "replace").replace(b"?e", b"e"), "+4+21+UNB"),
        (ORDERS.replace("ORDERS:", "FOOBAR:"), "UCM+1+FOOBAR:D:09B:UN:1.1j+4+12+UNH+3:1"),
        (
            doubled(ORDERS).replace("UNH+2", "UNH+1").replace("UNT+53+2", "UNT+53+1"),
            f"{UCM}+26+UNH+2",
        ),
        (
            ORDERS.replace("UNH+", "UNG+ORDERS+A+B+191203:1315+1+UN+D:09B'UNH+").replace(
                "UNZ", "UNE+1+1'UNZ"
            ),
            NAMED + "4+16",
        ),
        (changed(ORDERS, "UNS+S", "UNS+S+1+2"), "UCS+51+16'"),
    ],
    ids=["utf-8", "mark", "type", "reference", "group", "elements"],
)
def test_what_a_recipient_must_reject_is_not_accepted(content, expected):
    answer = contrl.write(opened(content).analysis)
    assert expected in answer.source.text()
    assert {error["our_check"] for error in explained(answer, content)["errors"]} == {"agree"}


def test_umlauts_whose_bytes_are_all_in_unoc_are_accepted():
    content = ORDERS.replace("ß", "ä").encode()
    assert body(contrl.write(opened(content).analysis)) == [NAMED + "7"]


def test_a_warning_at_the_place_is_agreement():
    original = changed(ORDERS, "51238696781", "51238696782")
    rejection = written.aperak(*written.error("Z35", "Meldepunkt", "51238696782"))
    assert explained(rejection, original)["errors"][0]["our_check"] == "agree"


def test_a_rejection_of_the_whole_file_agrees_with_our_warning_on_it():
    assert (
        explained(written.contrl(written.UCI + "4+21"), UTF_8)["errors"][0]["our_check"] == "agree"
    )


@pytest.mark.parametrize("place", ["SG26 DTM 156", "SG26/DTM?+156", "SG26 DTM?+156 Ende"])
def test_a_place_by_tag_and_qualifier_is_one_place(place):
    original = changed(INVOICE, INVOICE[INVOICE.index("LIN+2") : INVOICE.index("UNS+")], "")
    rejection = written.aperak(*written.error("Z35", place), reference="NB26111601")
    rejection = rejection.replace("9900259000002", "9900000000011").replace(
        "9900123000005", "9900000000003"
    )
    [error] = explained(rejection, original)["errors"]
    assert (error["certainty"], original.splitlines()[error["segment"]][:7]) == ("exact", "DTM+156")
    assert error["segment"] > original.splitlines().index("LIN+1++1-02-0-001:Z09'")


def test_one_file_of_aperaks_answers_two_files(cli, tmp_path):
    refusing = written.aperak(*written.error("Z35", "Meldepunkt"))
    accepting = written.aperak(kind="312", reference="OTHER", accepted="X")
    both = refusing.replace(
        "UNZ+1", accepting[accepting.index("UNH") : accepting.index("UNZ")] + "UNZ+2"
    )
    assert re.search(
        "rejected .*“REF1” .* accepted the file “OTHER”",
        answers.read(opened(both).analysis).headline(),
    )
    for name, text in (("answer", both), ("other", ORDERS.replace("REF1", "OTHER"))):
        (tmp_path / name).write_text(text, "latin-1")
    status, out, _err = cli("explain", "--json", tmp_path / "answer", tmp_path / "other")
    assert (status, json.loads(out)["accepted"], json.loads(out)["errors"]) == (0, True, [])
