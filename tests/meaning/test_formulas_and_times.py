"""A UTILTS: the expected formulas follow the remarks on the operators in its MIG 1.1e."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edieditor.meaning.facts import Display, nested, table_of
from tests.support.overviews import PARTIES, SENT, Summed, said

PLUS, MINUS, DIVISOR, DIVIDEND, FACTOR, POSITIVE = "Z69", "Z70", "Z80", "Z81", "Z82", "Z83"
DECEMBER, MARCH = "202611302300?+00:303", "202702282300?+00:303"
ONE_PERIOD = f"STS+Z23+Z33+1'RFF+Z13:25001'RFF+Z49::1'DTM+Z25:{DECEMBER}"


def utilts(body, version="1.1e"):
    made = Summed(f"UTILTS {version}", f"BGM+Z36+D1'{SENT}'{PARTIES}'IDE+24+V1'{body}")
    assert made.lost() == []
    return made


def melo(number):
    return f"DE000001123450000000000000000000{number}"


def measured(step, operator, number, more="", period=1):
    return f"""SEQ+Z37+{step}'RFF+Z46:{period}'RFF+Z19:{melo(number)}
    CCI+++Z86'CAV+{operator}'CCI+++Z87'CAV+Z71'{more}"""


def from_step(step, operator, other):
    return f"SEQ+Z37+{step}'RFF+Z46:1'RFF+Z23:{other}'CCI+++Z86'CAV+{operator}"


def formula(*components):
    result = "SEQ+Z36'RFF+Z46:1'RFF+Z23:1"
    return utilts("'".join(("LOC+172+50000000104", ONE_PERIOD, result, *components)))


def written(made):
    return [fact.text for fact in nested(made.details) if fact.display is Display.FORMULA]


def test_a_formula_is_one_metering_point_minus_the_other():
    made = formula(measured(1, MINUS, 2), measured(1, PLUS, 1))
    shown = made.at("Valid data: from 01.12.2026", "Calculation formula")
    assert shown.text == "Energy quantity = A − B"
    assert said(shown) == [
        ("A", f"Metering point {melo(1)} · Verbrauch"),
        ("B", f"Metering point {melo(2)} · Verbrauch"),
    ]
    assert made.all("Further details") == []


@pytest.mark.parametrize(
    ("components", "lines"),
    [
        (
            [from_step(1, POSITIVE, 2), measured(2, PLUS, 1), measured(2, MINUS, 2)],
            ["Energy quantity = Positive value(A − B)"],
        ),
        (
            [
                measured(1, PLUS, 1),
                from_step(1, MINUS, 2),
                measured(2, PLUS, 2),
                measured(2, MINUS, 3),
            ],
            ["Energy quantity = A − (B − C)"],
        ),
        (
            [measured(1, DIVISOR, 1, "CCI+++Z16'CAV+Z28:::1.04"), measured(1, DIVIDEND, 2)],
            ["Energy quantity = A ÷ (B × 1.04)"],
        ),
        (
            [from_step(1, FACTOR, 2), from_step(1, FACTOR, 2), measured(2, MINUS, 1)],
            ["Energy quantity = Step 2 × Step 2", "Step 2 = −A"],
        ),
        (
            [from_step(1, PLUS, 2), from_step(2, MINUS, 1)],
            ["Energy quantity = Step 1", "Step 1 = (−Step 1)"],
        ),
    ],
)
def test_steps_are_put_together_with_the_brackets_that_they_need(components, lines):
    assert written(formula(*components)) == lines


def test_what_is_no_calculation_is_not_written_as_one():
    made = formula(
        from_step(1, PLUS, 2), from_step(1, PLUS, 9), measured(2, PLUS, 1), measured(2, FACTOR, 2)
    )
    assert written(made) == ["Energy quantity = Step 2 + Step 9"]
    assert "Step 9: is missing from the message" in made.text
    assert "Step 2: These parts do not make a calculation." in made.text


def test_a_circle_of_steps_is_named():
    assert "Step 1: depends on itself" in formula(from_step(1, PLUS, 2), from_step(2, PLUS, 1)).text
    assert "itself" not in formula(*[from_step(1, FACTOR, 2)] * 2, measured(2, PLUS, 1)).text


def test_each_period_has_its_own_formula_and_status():
    made = utilts(
        f"""STS+Z23+Z33+1'STS+Z23+Z40+2'RFF+Z13:25001'RFF+Z49::1'DTM+Z25:{DECEMBER}'DTM+Z26:{MARCH}
        RFF+Z49::2'DTM+Z25:{MARCH}'SEQ+Z36'RFF+Z46:1'RFF+Z23:1'{measured(1, PLUS, 1)}
        {measured(1, MINUS, 2, period=3)}"""
    )
    assert made.at("Valid data: 01.12.2026", "Calculation formula").text == "Energy quantity = A"
    assert [text for _label, text in said(made.at("Valid data: from 01.03.2027"))] == [
        "Berechnungsformel besitzt keine Rechenoperation"
    ]
    assert made.at("Valid data: period 3", "Step that nothing uses").text == "Step 1 = −A"


_STEPS, _OPERATORS = (
    st.integers(1, 4),
    st.sampled_from([PLUS, MINUS, FACTOR, DIVISOR, POSITIVE, ""]),
)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.sampled_from([measured, from_step]), _STEPS, _OPERATORS, _STEPS)))
def test_no_tangle_of_steps_loses_a_metering_point(components):
    made = formula(*(write(*arguments) for write, *arguments in components))
    assert made.text.count(melo("")) == sum(write is measured for write, *_rest in components)


def test_a_definition_has_the_registers_that_name_it():
    register = "SEQ+Z41'RFF+Z27:{}'CCI+Z38++{}'CCI+Z10++Z60".format
    made = utilts(
        f"""RFF+Z13:25004'SEQ+Z42'CCI+Z39++AAA'CAV+ZD7:::Z27'SEQ+Z42'CCI+Z39++BBB
        {register("BBB", "NT")}'{register("CCC", "HT")}"""
    )
    assert made.at("Definition of counting times: BBB", "Register: NT")
    assert len(made.at("Definition of counting times: AAA").facts) == 1
    assert "CCC" in dict(said(made.at("Register: HT"))).values()


@pytest.mark.parametrize(
    ("changes", "rows"),
    [
        (
            "SEQ+Z43'DTM+Z33:2200:401'RFF+Z28:NT'SEQ+Z43'DTM+Z33:0600:401'RFF+Z28:HT",
            [["06:00", "HT"], ["22:00", "NT"]],
        ),
        (
            f"SEQ+Z73'DTM+Z44:{DECEMBER}'CCI+Z58++ZF5",
            [["01.12.2026 00:00 CET", "Leistung an der Lokation aus"]],
        ),
    ],
)
def test_times_are_a_table_in_their_order(changes, rows):
    made = utilts(f"LOC+Z09+ABC'RFF+Z13:25005'{changes}")
    [times] = made.details
    assert [[cell.text for cell in row.cells] for row in table_of(times).rows] == rows
    assert made.json["transactions"][0]["locations"] == []
