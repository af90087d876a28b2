"""Anonymising from the outside: a name in other spellings, numbers inside numbers, MP-IDs."""

import re
import unicodedata

import pytest

from edieditor.locations import resource
from tests.support.mails import zipped
from tests.support.samples import ORDERS, changed

REGISTRATION = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")


def decomposed(text):
    return unicodedata.normalize("NFD", text)


@pytest.fixture
def anonymised(cli, tmp_path):
    """Takes texts or bytes by their files' names. Gives the same, and what is listed as left."""

    def run(files):
        (tmp_path / "in").mkdir()
        for name, content in files.items():
            path = tmp_path / "in" / name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status, _out, err = cli("anonymize", tmp_path / "in", "-o", tmp_path / "out")
        paths = [path for path in sorted((tmp_path / "out").rglob("*")) if path.is_file()]
        assert status == 0
        texts = {p.relative_to(tmp_path / "out").as_posix(): p.read_text("utf-8") for p in paths}
        return texts, re.findall("please check: (.*) “(.*)”", err)

    return run


@pytest.mark.parametrize(
    ("name", "spelling"),
    [
        *(("Müllerlein", other) for other in ("Muellerlein", "MÜLLERLEIN", "MUELLERLEIN")),
        *(("Müllerlein", other) for other in ("Mullerlein", "M_llerlein", "MÃ¼llerlein")),
        ("Müllerlein", decomposed("Müllerlein")),
        (decomposed("Müllerlein"), "MÜLLERLEIN"),
        ("Muellerlein", "Müllerlein"),
        ("Mullerlein", "Müllerlein"),
        ("Schäfflers", "Sch├ñfflers"),
        ("Weißhaupt", "WEISSHAUPT"),
        ("Weisshaupt", "Weißhaupt"),
        ("Łęczyński", "LECZYNSKI"),
        ("Søndergård", "SOENDERGARD"),
        ("Yılmazer", "YILMAZER"),
        ("Anna Quendlin-Zorbach", "ZORBACH"),
        ("Uhl", "UHL"),
    ],
)
def test_a_name_goes_in_every_spelling(anonymised, name, spelling):
    text = changed(ORDERS, "Jörg Muster", name, "MKIDI5422", f"7{spelling}7")
    archive = zipped((f"2_{spelling}.edi", text.encode()))
    files, _left = anonymised({f"{spelling}/1.{spelling}": text, "3.zip": archive})
    everything = "".join([*files, *(re.search("BGM.*", text)[0] for text in files.values())])
    assert (len(files), spelling[-5:].lower() in everything.lower()) == (2, False)


def test_a_name_keeps_its_stand_in_and_a_file_its_ending(anonymised):
    text = changed(ORDERS, "Jörg Muster", "Edi Quendlin")
    files, left = anonymised({"ORDERS_QUENDLIN.edi": text})
    [(name, text)] = files.items()
    assert name == "ORDERS_" + re.search(r"CTA\+IC\+:... (\w+)", text)[1].upper() + ".edi"
    assert "File name" not in dict(left)


def test_a_word_that_stays_in_a_files_name_is_listed_first(anonymised):
    assert anonymised({"Zorbach.edi": ORDERS})[1][0] == ("File name", "Zorbach.edi")


@pytest.mark.parametrize("segment", ["GIN+BN+", "CAV+ZW0:::", "CAV+ZW1:::"])
def test_the_numbers_of_a_device_go(anonymised, segment):
    text = changed(ORDERS, "UN:1.1j", "UN:9.9", "CAV+Z38", f"{segment}1LGZ0099887766")
    files, left = anonymised({"a.edi": text})
    assert "99887766" not in files["a.edi"] + str(left)


@pytest.mark.parametrize(
    ("number", "reference"),
    [
        ("KD77441122", "RE-77441122-01"),
        ("0077441122", "RE77441122"),
        ("KD 77 44 11 22", "77441122/1"),
        ("KD77441122 5", "RE-7744-1122"),
        ("KD77441122", "2026177441122"),
    ],
)
def test_the_digits_of_a_customer_number_go_and_what_held_them_is_listed_first(
    anonymised, number, reference
):
    invoice = changed(ORDERS, "AFN9523", reference)
    files, left = anonymised({"a.edi": changed(ORDERS, "KD NB 09881", number), "b.edi": invoice})
    made = re.search("RFF\\+AAG:(.*)'", files["b.edi"])[1]
    assert (len(made), "774411" in made.replace("-", "")) == (len(reference), False)
    assert (left[0][1], left[-1][1]) == (made, "REF1")


@pytest.mark.parametrize("mp_id", ["9912345000003", "7612345000003"])
def test_an_mp_id_with_a_postcode_in_it_stays(anonymised, mp_id):
    others = ("9812345000001", "7612345000107")
    added = "".join(f"CAV+Z91:::{n}'\nCAV+Z91:MSB-{n}'\n" for n in (mp_id, *others))
    text = changed(REGISTRATION, "SEQ+Z75", f"{added}CAV+Z30:::{mp_id}'\nSEQ+Z75")
    text = text.replace("UN:S2.2", "UN:9.9").replace("9900000000003", mp_id)
    text = text.replace("Erika", f"Erika {mp_id}", 1)
    [(name, made)] = anonymised({f"UTILMD_{mp_id}.txt": text})[0].items()
    assert (name, added in made, "+12345+" in made) == (f"UTILMD_{mp_id}.txt", True, False)
    assert made.count(mp_id) == text.count(mp_id) - 1


def test_an_mp_id_stays_in_a_field_that_the_guide_lacks(anonymised):
    files, left = anonymised({"a.edi": changed(ORDERS, "CAV+Z38", "CAV+Z38+9812345000001")})
    assert ("+9812345000001'" in files["a.edi"], ("CAV", "9812345000001") in left) == (True, True)


@pytest.mark.parametrize(
    "iban",
    [
        "DE89370400440532013000",
        "DE88370400440532013000",
        "de89 3704 0044 0532 0130 00",
        "AT611904300234573201",
        "NL91ABNA0417164300",
        "NO9386011117947",
    ],
)
def test_an_iban_inside_a_reference_goes(anonymised, iban):
    files, _left = anonymised({"a.edi": changed(ORDERS, "AFN9523", f"R1{iban}77")})
    before, made, after = re.search("RFF\\+AAG:(..)(.*)(..)'", files["a.edi"]).groups()
    assert (before, after, iban[-8:] in made, iban[4:12] in made) == ("R1", "77", False, False)
