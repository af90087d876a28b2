"""Personal data goes, and the findings stay."""

from stdnum import iban

from edieditor.crafting.anonymising import Run
from edieditor.crafting.stand_ins import StandIns
from edieditor.document.document import Document
from edieditor.document.editing.blanks import new_reference
from edieditor.library.library import Library
from tests.support.samples import ORDERS, changed, opened, places, values

PERSONAL = (
    "Jörg",
    "Muster",
    "kontakt",
    "30123456",
    "51238696781",
    "DE00014545768S",
    "8465929523",
    "Testort",
    "KD NB",
    "zugänglich",
)


def anonymised(*contents):
    run = Run([opened(content) for content in contents])
    return run, [data.decode("latin-1") for data in run.results()]


def test_personal_values_go_and_the_rest_stays():
    run, [text] = anonymised(ORDERS)
    assert ([word for word in PERSONAL if word in text], places(text), len(text)) == (
        [],
        [],
        len(ORDERS),
    )
    assert all(
        kept in text
        for kept in (
            "NAD+MS+9900259000002::293",
            "DTM+203:20200101:102",
            "MOA+203:825",
            "1-1?:1.8.1",
        )
    )
    assert {value for _label, value in run.left} == {
        "REF1",
        "MKIDI5422",
        "AFN9523",
        "20191124156745",
    }


def test_one_value_has_one_substitute_in_all_files_and_inside_references():
    other = changed(ORDERS, "UN:1.1j", "UN:9.9", "MKIDI5422", "Z-51238696781-1")
    run, (first, second) = anonymised(ORDERS, other)
    [location] = {made for _label, old, made in run.changes if old == "51238696781"}
    assert (
        f"LOC+172+{location}'" in first
        and f"LOC+172+{location}'" in second
        and f"+Z-{location}-1'" in second
    )
    assert [word for word in PERSONAL if word in second] == []


def test_faults_and_spelling_survive():
    faulty = changed(
        ORDERS,
        "51238696781",
        "51238696782",
        "Jörg Muster",
        "J?örg\nMuster" + "x" * 40,
        "+Testort++",
        "+Testort+++",
        "UNS+S",
        "FII+BK+DE36000000000000000000'\nUNS+S",
    )
    _run, [text] = anonymised("Von: Jörg Muster\n" + faulty)
    assert (places(text), "Muster" in text) == (places(faulty), False)
    assert iban.is_valid(text.partition("FII+BK+")[2][:22], check_country=False)


def test_the_command_shows_before_it_writes(cli, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/51238696781.edi").write_bytes(ORDERS.encode("latin-1"))
    status, out, err = cli("anonymize", tmp_path / "in", "--dry-run")
    assert (status, "“Jörg Muster” → " in out.decode(), "“MKIDI5422”" in err) == (0, True, True)
    assert cli("anonymize", tmp_path / "in", "-o", tmp_path / "out")[0] == 0
    [path] = (tmp_path / "out").iterdir()
    assert path.stem != "51238696781" and path.stem.encode() in path.read_bytes()


def test_the_shared_messages_keep_their_findings_and_lose_their_values(bdew, corpus):
    paths = sorted((corpus / "messages").glob("*/*"))
    for library in (bdew, Library()):
        documents = [Document.open(path, library) for path in paths]
        run = Run(documents)
        results = [Document.from_bytes(data, library) for data in run.results()]
        assert [places(d) for d in results] == [places(d) for d in documents]
    replaced = {old for _label, old, _made in run.changes}
    text = "\n".join(
        value for d in results for _tag, elements in values(d) for e in elements for value in e
    )
    # Short numbers, such as a house number, also occur as quantities and inside dates.
    telling = [
        old
        for old in replaced
        if (len(set(old)) > 1 and len(old) > 8) or (len(old) > 3 and not old.isdigit())
    ]
    assert (len(telling) > 200, [old for old in telling if old in text]) == (True, [])


def test_the_password_in_unb_goes():
    _run, [text] = anonymised(changed(ORDERS, "+REF1", "+REF1+Geheim4711"))
    assert ("Geheim4711" in text, "+REF1+" in text) == (False, True)


def test_a_reference_that_the_editor_made_up_is_not_taken_for_a_name():
    references = [new_reference() for _count in range(200)]
    stand_ins = StandIns([], set())
    assert [stand_ins.within(reference, with_words=True) for reference in references] == references
