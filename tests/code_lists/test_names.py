"""With nothing imported, a code has its name wherever it is shown."""

import json
import os
import re
from html import unescape
from itertools import pairwise

import pytest

from edieditor.document.document import Document
from edieditor.document.views import form, node_labels
from edieditor.i18n import set_language
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.meaning import exporting
from tests.support import market
from tests.support.samples import changed, index_of, opened, recounted

EXAMPLES = resource("examples", "current")
REGISTRATION = (EXAMPLES / "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")
INVOICE = (EXAMPLES / "INVOIC-2.8e-Netznutzungsrechnung.edi").read_text("latin-1")


def in_tree(text, start):
    document = opened(text)
    return node_labels.of_segment(document.analysis.subject(index_of(document, start)))


def in_form(text, start, place):
    document = opened(text)
    states = form.field_states(document.analysis, index_of(document, start))[0]
    return next(state for state in states if state.place == place)


@pytest.mark.parametrize(
    ("article", "english", "german"),
    [
        ("1-02-0-004:Z09", "Energy price, heat pump", "Arbeitspreis, Wärmepumpe"),
        ("9990001000748:Z01", "Surplus quantity", "Mehrmenge"),
        (
            "1-08-5-05315000-01-2:Z09",
            "Concession fee tariff customer, municipality 05315000, farming, zone 2",
            "Konzessionsabgabe Tarifkunde, Gemeinde 05315000, Landwirtschaft, Zone 2",
        ),
        ("9991000000721-02:Z09", "Operation: Power curve", "Betrieb: Leistungskurve"),
    ],
)
def test_an_article_is_named_in_the_language_of_the_interface(article, english, german):
    text, code = changed(INVOICE, "1-02-0-002:Z09", article), article[:-4]
    assert f"{code} {english}" in in_tree(text, "LIN+2")
    set_language("de")
    assert f"{code} {german}" in in_tree(text, "LIN+2")


@pytest.mark.parametrize("code", ["1-02-0-099", "1-08-4-0531-03", "9991000000721-04", "PRODUKT-01"])
def test_no_name_is_made_up(code):
    state = in_form(changed(INVOICE, "1-02-0-002", code), "LIN+2", (3, 1))
    assert (state.meaning, state.reading) == ("", "")


def test_a_reference_that_looks_like_an_article_gets_no_name():
    assert "price" not in in_tree(changed(INVOICE, "LS-2026-100234", "1-02-0-002"), "RFF+ACE")


@pytest.mark.parametrize(
    ("segments", "place", "name"),
    [
        ("SEQ+Z78'\nRFF+Z31:9992000000026'", (1, 2), "Consumption, one meter"),
        (
            "SEQ+Z58'\nRFF+Z18:51238696781'\nRFF+Z33:9992000001115'",
            (1, 2),
            "Marktlokation, generation, level 2",
        ),
        ("SEQ+Z01'\nCCI+15++Z21'\nCAV+SLS'", (1, 1), "Total of standard load profiles"),
        ("SEQ+Z02'\nPIA+5+1-1?:1.9.0:SRW+:V13:Z16'", (3, 2), "Self-consumption"),
        ("SEQ+Z02'\nPIA+5+1-5?:1.9.2:SRW'", (2, 1), "Active energy import, quantity, rate 2"),
    ],
)
def test_master_data_are_named_and_offered(segments, place, name):
    text = recounted(REGISTRATION[: REGISTRATION.index("SEQ+")] + f"{segments}\nUNT+0+1'\n")
    state = in_form(text, segments.splitlines()[-1], place)
    assert (state.meaning, len(state.codes) > 10) == (name, True)
    assert name in in_tree(text, segments.splitlines()[-1])


def test_the_form_says_whose_words_they_are_and_offers_what_the_use_case_allows():
    state = in_form(INVOICE, "LIN+2", (3, 1))
    assert state.reading == ("€/kWh · This program's summary of BDEW's code list, edition 5.6")
    assert ("1-02-0-004" in state.codes, "9990001000748" in state.codes) == (True, False)
    assert in_form(REGISTRATION, "CAV+ZH9", (1, 4)).codes == {
        "9991000002107": "iMS",
        "9991000002115": "kME/mME",
        "9991000002123": "no metering",
    }


def test_the_form_says_so_of_an_answer_code_too():
    text = (EXAMPLES / "UTILMD-S2.2-Ablehnung.edi").read_text("latin-1")
    assert "summary of BDEW's decision trees" in in_form(text, "STS+E01", (3, 1)).reading


@pytest.mark.parametrize(
    "command",
    [
        ("show",),
        ("summary",),
        ("export", "--as", "html", "-o", "-"),
        ("export", "--as", "csv", "-o", "-"),
    ],
    ids=["show", "summary", "report", "table"],
)
def test_the_command_line_names_an_article(cli, tmp_path, command):
    (tmp_path / "a.edi").write_text(changed(INVOICE, "1-02-0-002", "1-02-0-004"), "latin-1")
    assert (
        "Energy price, heat pump" in cli(command[0], tmp_path / "a.edi", *command[1:])[1].decode()
    )


def test_a_report_says_whose_words_the_names_are(cli, tmp_path):
    (tmp_path / "a.edi").write_text(INVOICE, "latin-1")
    report = unescape(cli("export", tmp_path / "a.edi", "--as", "html", "-o", "-")[1].decode())
    assert report.count("This program's summary of BDEW's code list, edition 5.6") == 1


def test_each_code_of_the_shared_messages_has_a_name_or_is_in_no_list(corpus):
    """Of the packaged versions, or with EDIEDITOR_EVERY of all."""
    library, nameless, count = Library(), set(), 0
    packaged = {f"{pair.type}-{pair.version}" for pair in library.pairs}
    is_every = bool(os.environ.get("EDIEDITOR_EVERY"))
    wanted = re.compile(r"(?:LIN|PIA).*:Z(?:01|09|10|11|12)\b|(?:CAV|CCI|RFF).*\b999[12]0")
    for path in (corpus / "messages").glob("*/*.edi"):
        is_taken = is_every or path.parent.name in packaged
        if not (is_taken and wanted.search(path.read_text("latin-1"))):
            continue
        analysis = Document.open(path, library).analysis
        for index, piece in enumerate(analysis.source.pieces):
            subject = analysis.subject(index) if wanted.match(piece) else None
            for field in subject.spec.fields if subject else ():
                value = subject.segment.value(*field.place)
                if value and (field.id == "7140" or re.fullmatch(r"999[12]\d{9}", value)):
                    count += 1
                    if not node_labels.meaning_of(subject, field):
                        nameless.add(value)
    lists = (corpus / "bdew/second-reading/codelisten-2026.json").read_text("utf-8")
    assert count > 30
    assert [code for code in nameless if code[:13] in lists] == []
    assert is_every or not nameless


def series(product, unit=""):
    """Ten for each of 24 hours."""
    text = market.load_profile()
    times = [f"202611{23 + hour // 24}{hour % 24:02}00" for hour in range(5, 30)]
    values = "".join(
        f"QTY+220:10{unit}'\nDTM+163:{begin}?+00:303'\nDTM+164:{end}?+00:303'\n"
        for begin, end in pairwise(times)
    )
    head = text[: text.index("PIA+")]
    return recounted(f"{head}PIA+5+{product}'\n{values}{text[text.index('UNT+') :]}")


def sums_by_day(text):
    table = exporting.exported_from(0, False, "csv", opened(text)).decode("utf-8-sig")
    return [re.split("[;,]", line)[3] for line in table.splitlines()[1:]]


@pytest.mark.parametrize(
    ("product", "unit", "has_sum"),
    [
        ("7-10?:99.33.17:SRW", "", True),
        ("AUA:Z08", ":KWH", True),
        ("7-0?:99.41.16:SRW", "", False),
        ("FPA:Z08", ":KWT", False),
        ("1-1?:1.29.0:SRW", ":KWT", False),
        ("1-1?:99.1.0:SRW", "", False),
    ],
)
def test_only_values_that_are_known_to_add_up_are_summed(cli, tmp_path, product, unit, has_sum):
    (tmp_path / "a.edi").write_text(text := series(product, unit), "latin-1")
    said = json.dumps(json.loads(cli("summary", tmp_path / "a.edi", "--json")[1]))
    assert ("Sum: 240" in said, any(sums_by_day(text))) == (has_sum, has_sum)


def test_gas_is_summed_by_gas_day():
    """From 06:00 to 06:00, German time (MSCONS AHB 3.1f, 4.1.2)."""
    assert sums_by_day(series("7-10?:99.33.17:SRW")) == ["240"]
    assert sums_by_day(series("1-1?:1.29.0:SRW")) == ["180", "60"]
