"""Which open conditions are asked, how they are worded, and what a finding of the AHB says."""

import json
import re

import pytest

from edieditor.document.document import Document
from edieditor.document.editing import fixing
from edieditor.document.views.questions import questions
from edieditor.i18n import set_language
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.rules import plain_conditions
from tests.support.handbooks import install
from tests.support.samples import ORDERS, changed, without

UNDATED = without(ORDERS, "DTM+203")
CONDITIONS = {
    1: "Wenn der Kunde <b>{umzieht}</b>",
    2: "Wenn BGM+Z10 vorhanden",
    3: "Nicht bei Neuanlage",
    4: "Wenn BGM+7 vorhanden",
    931: "Format: max. 2 Nachkommastellen",
}


def checked(text, rules):
    install(rules, CONDITIONS)
    return Document.from_text(text, Library())


def answer(document, is_yes):
    [message] = document.analysis.messages
    [question] = questions(message)
    for key, truth in question.truths_for(is_yes).items():
        document.answer(message, key, truth)
    return [finding.fault.rule.name for finding in document.analysis.findings()]


@pytest.mark.parametrize(
    ("expression", "asked"),
    [
        ("Muss [1] ∧ [2]", [1]),
        ("Muss [1] ∧ [3]", [1, 3]),
        ("Muss ([1] ∧ [4]) ∨ [3]", [3]),
        ("Muss [3] Soll [1]", [3]),
        ("Soll [1]", []),
        ("Muss [1] ∧ [4]", []),
    ],
)
def test_only_what_can_make_the_message_wrong_is_asked(expression, asked):
    [message] = checked(UNDATED, {"4": expression}).analysis.messages
    assert {q.condition for q in questions(message)} == {CONDITIONS[number] for number in asked}


def test_a_condition_without_a_question_of_its_own_is_quoted():
    [message] = checked(UNDATED, {"4": "Muss [1]"}).analysis.messages
    [question] = questions(message)
    assert question.text == f"Is this true for “Ausführungsdatum”? “{CONDITIONS[1]}”"


def test_no_to_a_reversed_question_makes_its_condition_true():
    document = checked(UNDATED, {"4": "Muss [3]"})
    set_language("de")
    assert questions(document.analysis.messages[0])[0].text == "Ist es eine Neuanlage?"
    assert (answer(document, False), answer(document, True)) == (["ahb-missing-segment"], [])


def test_an_answer_can_forbid_a_code():
    document = checked(ORDERS, {"2 1001 Z10": "X [1]"})
    assert (answer(document, True), answer(document, False)) == ([], ["ahb-code"])
    [finding] = [finding.as_json() for finding in document.analysis.findings()]
    assert finding["message"].startswith("“Z10” (Geräteübernahme) is not allowed here")
    assert finding["detail"] == f"AHB: X [1]. Not true: [1] {CONDITIONS[1]}"


def test_a_broken_format_is_said_in_words():
    text = changed(ORDERS, "MOA+24:825", "MOA+24:8.255")
    [finding] = checked(text, {"51 5004": "X [931]"}).analysis.findings()
    assert finding.fault.message == (
        "“8.255” does not fit use case 17001: it is not a number with at most 2 decimals."
    )
    assert str(finding).endswith("AHB: [931] Format: max. 2 Nachkommastellen")


def test_a_missing_code_in_an_optional_segment_of_a_group_gets_a_new_group():
    document = checked(ORDERS, {"31 4451 Z05": "X [1P1..1]"})
    [finding] = document.analysis.findings()
    fixing.apply_fix(document, finding)
    assert "----G'\nLIN+2++:Z01'\nFTX+Z05'\nUNS" in document.source.text()
    document.undo()
    assert document.source.text() == ORDERS


def test_both_languages_of_the_table_have_the_gaps_that_their_row_can_fill():
    table = json.loads(resource("plain-conditions.json").read_text("utf-8"))
    for section, given in (("questions", {"name"}), ("objections", set())):
        for row in table[section]:
            english, german = (set(re.findall(r"\{(\w+)\}", row[code])) for code in ("en", "de"))
            assert english == german <= given | re.compile(row["condition"]).groupindex.keys()
    assert plain_conditions.question("Wenn Syntaxfehler in UNT vorhanden.", "").text == (
        "Does UNT of the rejected message have a syntax error?"
    )
