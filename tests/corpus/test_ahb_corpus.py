"""BDEW's own AHBs, and other people's readings of them."""

import json
from collections import Counter

import pytest

from edieditor.document.document import Document
from edieditor.guides.store import AHB
from edieditor.importers.ahb import expressions
from edieditor.importers.importing import import_document
from edieditor.library import editions
from edieditor.library.library import Library
from tests.support import second_reading
from tests.support.handbooks import nested_ahb
from tests.support.samples import findings, recounted

CHECKED = (
    "ORDERS-1.2a",
    "ORDRSP-1.2a",
    "MSCONS-2.4a",
    "INVOIC-2.8",
    "PARTIN-1.0a",
    "APERAK-2.1h",
    "UTILTS-1.1e",
)


@pytest.fixture(scope="module")
def today(corpus):
    types = json.loads(
        (corpus / "bdew/second-reading/FV2604-conditions.json").read_bytes()
    ).values()
    return [data for data in types if isinstance(data, dict) and "conditions" in data]


def test_every_use_case_imports_and_joins(bdew):
    editions = bdew.editions(AHB, "*", "*")
    assert (
        len({e.about.digest for e in editions}),
        [n for e in editions for n in e.about.notes],
    ) == (9, [])
    assert len(bdew.use_case_editions("UTILMD", "S1.1a")) == 164
    guides = filter(None, (bdew.guide(e.about.type, e.about.version) for e in editions))
    joined = [
        bdew.use_case(g, name)
        for g in set(guides)
        for name in bdew.use_case_editions(g.type, g.version)
    ]
    assert len(joined) > 100
    assert [use_case.id for use_case in joined if not use_case.is_complete] == []


def test_the_rows_agree_with_the_second_reading(bdew, corpus):
    books = {k: v for name in CHECKED for k, v in bdew.use_case_editions(*name.split("-")).items()}
    agreed, lacking, total = 0, [], 0
    for path in sorted((corpus / "bdew/second-reading/ahb-FV2210").glob("*.csv")):
        if path.stem not in books:
            lacking.append(path.stem)
            continue
        theirs = Counter(second_reading.theirs(path))
        agreed += (theirs & Counter(second_reading.ours(books[path.stem], path.stem))).total()
        total += theirs.total()
    print(f"{agreed} of {total} rows agree")
    assert lacking == ["17301", "19301", "19302"]  # They are in an AHB that the corpus lacks.
    assert (agreed, total) == (10_493, 10_571)


def test_every_well_formed_expression_of_today_parses(today):
    texts = {expressions.tidied(text) for data in today for text in data["expressions"]}
    refused = [text for text in texts if expressions.parsed(text) is None]
    assert len(texts) > 1500
    assert [text for text in refused if text.count("[") == text.count("]")] == ["Mus"]


@pytest.mark.parametrize(("columns", "spacers"), [(1, False), (3, False), (2, True)])
def test_the_nested_layout_gives_the_rows_that_went_in(bdew, corpus, columns, spacers):
    paths = sorted((corpus / "bdew/second-reading/ahb-FV2604").glob("*.json"))
    given = {path.stem: json.loads(path.read_bytes())["lines"] for path in paths}
    data = nested_ahb("MSCONS", given, columns=columns, spacers=spacers)
    library = Library()
    [edition] = import_document(data, "nested.docx", library.user_store, lambda _share: None)
    assert (edition.about.version, list(edition.about.use_cases)) == ("2.4c", list(given))
    for name, lines in given.items():
        keys = ("segment_group_key", "segment_code", "data_element", "value_pool_entry")
        wanted = [(*(x[k] for k in keys), "".join(x["ahb_expression"].split())) for x in lines]
        assert list(second_reading.ours(editions.imported(edition), name)) == wanted
        assert library.use_case(bdew.guide("MSCONS", "2.4c"), name).unjoined == []


def messages(corpus):
    return [path for name in CHECKED for path in sorted((corpus / "messages" / name).iterdir())]


def test_the_shared_messages_are_checked_against_their_use_cases(bdew, corpus):
    unchecked, errors = [], []
    for path in messages(corpus):
        document = Document.open(path, bdew)
        [message] = document.analysis.messages
        unchecked += [message.use_case()[0]] * (message.checked != "ahb")
        errors += [
            (path.name[:5], f["aperak_code"], f["value"])
            for f in findings(document)
            if f["severity"] == "error"
        ]
    assert unchecked == ["19301"]
    assert errors == [
        ("19002", "Z35", "202309111125+00"),  # [UB3] asks for the start of a day.
        ("19117", "Z39", "E_0470"),  # That tree goes with BGM+Z51, and the message has Z52.
        ("25001", "Z35", "202504032300+00"),  # [UB1]: in summer, midnight is 22:00 UTC.
        ("25004", "Z29", None),  # [2002] asks for two registers, and it has one.
    ]


def test_removing_an_unconditional_muss_segment_is_noticed(bdew, corpus):
    tried = 0
    for path in messages(corpus):
        document = Document.open(path, bdew)
        [message], pieces = document.analysis.messages, document.source.pieces
        entries = [document.analysis.entry(index) for index in range(len(pieces))]
        for index, entry in enumerate(entries):
            use_case = message.verdict.use_case_at(index - message.start)
            rules = (
                [use_case.rules.get(e) for e in (entry, entry.unit)]
                if use_case and entry
                else [None]
            )
            if not all(rule and rule.expression.text == "Muss" for rule in rules):
                continue
            if entries.count(entry) > 1 and entry.unit.max > 1:
                continue  # Another of its kind may take its place.
            text = recounted("".join(pieces[:index] + pieces[index + 1 :]))
            tags = [
                f["tag"]
                for f in findings(Document.from_text(text, bdew))
                if "missing-segment" in f["rule"]
            ]
            assert entry.tag in tags, (path.name, pieces[index])
            tried += 1
    assert tried > 800


def test_each_transaction_has_its_own_use_case(bdew, corpus):
    first, second = (
        sorted((corpus / "messages/UTILTS-1.1e").glob(f"{name}*"))[0].read_text("latin-1")
        for name in ("25004", "25006")
    )
    register = first[first.index("SEQ+Z41") : first.index("UNT+")]
    first = first.replace(register, register * 2)  # As it comes, it lacks its second register.
    transaction = second[second.index("IDE+") : second.index("UNT+")]
    document = Document.from_text(recounted(first.replace("UNT+", transaction + "UNT+")), bdew)
    [message] = document.analysis.messages
    assert [case.id for _start, _stop, case in message.verdict.transactions] == ["25004", "25006"]
    # Each is right in itself, but they ask for different documents, with one transaction.
    assert [(f["tag"], f["aperak_code"]) for f in findings(document)] == [
        ("BGM", "Z39"),
        ("IDE", "Z40"),
    ]


def test_the_interchange_header_follows_the_use_case(bdew, corpus):
    path = sorted((corpus / "messages/MSCONS-2.4a").glob("13015*"))[0]
    document = Document.open(path, bdew)
    before, header = findings(document), document.analysis.interchanges[0].header
    document.set_value(header, 7, None, "TL")
    assert [(f["tag"], f["aperak_code"]) for f in findings(document) if f not in before] == [
        ("UNB", "Z39")
    ]


def test_opening_a_message_reads_only_its_own_use_case(bdew, corpus, monkeypatch):
    from edieditor.library import library
    from edieditor.settings import Settings

    read, join = [], library.join
    monkeypatch.setattr(
        library, "join", lambda g, data, d: read.append(data["id"]) or join(g, data, d)
    )
    fresh = Library(Settings(shared_guides=str(bdew.editions(AHB, "*", "*")[0].folder.parents[1])))
    Document.open(next((corpus / "messages/ORDERS-1.2a").glob("17002*")), fresh)
    assert read == ["17002"]


def test_few_rules_stay_undecided_in_the_shared_messages(corpus):
    library = Library()
    opened = (Document.open(path, library) for path in (corpus / "messages").glob("*/*"))
    checked = [m for document in opened for m in document.analysis.messages if m.checked == "ahb"]
    undecided, risky = (
        sum(getattr(m.verdict, name) for m in checked) for name in ("undecided", "risky")
    )
    averages = [round(count / len(checked), 1) for count in (undecided, risky)]
    assert (len(checked), averages) == (138, [2.8, 0.7])


def test_xml_that_nests_its_groups_wrongly(corpus):
    library = Library()
    for path in (corpus / "bdew/reference").glob("*UTILTS-1.1c.xml"):
        import_document(path.read_bytes(), path.name, library.user_store, lambda _share: None)
    library = Library()
    guide = library.guide("UTILTS", "1.1c")
    assert [spec.nr for spec in guide.segments if spec.doubtful] == []
    assert "SG9" not in [entry.tag for entry in library.use_case(guide, "25005").rules]
