"""The steps for Anmeldung, Abmeldung and Kündigung.

The days are counted by hand from GPKE Teil 2. In March 2026 the 2nd, 9th and 16th are Mondays.
"""

from datetime import date

import pytest

from edieditor.assessing import trees
from edieditor.assessing.assess import assess, load_steps, requests_in
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.declaring import ANSWERS
from edieditor.assessing.results import FAILED, OPEN, PASSED
from edieditor.clearing.archive.lookup import Archive
from edieditor.document.document import Document
from edieditor.document.editing.renewing import mark_of
from edieditor.library.library import Library
from tests.support.supply import (
    OPERATOR,
    OTHER_SUPPLIER,
    SUPPLIER,
    answer,
    dtm,
    request,
    utilmd,
    write,
)

SENT = "2026-03-09 10:00"
TO_OPERATOR = {"sender": SUPPLIER, "recipient": OPERATOR}
TREES = ("E_0622", "E_0623", "E_0607", "E_0608", "E_0609", "E_0614", "E_0624")


@pytest.fixture(scope="module")
def library():
    return Library()


@pytest.fixture
def assessed(library, tmp_path):
    def run(text, *others, given=""):
        """`given` is written as `E_0622:400=no`."""
        paths = []
        for at, other in enumerate(others):
            paths.append(write(tmp_path, **{f"other{at}": other}) / f"other{at}.edi")
        files = FilesAtHand(Archive.of(paths, library))
        [found] = requests_in(Document.unchecked(text.encode("latin-1"), library), files)
        pairs = (word.split("=") for word in given.split())
        return assess(found, {(*step.split(":"), ""): said == "yes" for step, said in pairs})

    return run


def result_of(assessment, step):
    return next(r for r in assessment.results if f"{r.step.tree}:{r.step.number}" == step)


def codes(assessment):
    return [result.code for result in assessment.objections]


def plant(day, case="ZW0", sent=SENT):
    return request("55077", sent, day, f"E03+{case}")


def asked_to_end(sent, registered="20260309"):
    return request("55010", sent, "2026-04-01", "E03+ZW4", f"DTM+154:{registered}:102", number="E")


def terminated(day):
    """By another supplier, and confirmed."""
    earlier = request("55016", "2026-03-02 09:00", day, number="K", sender=OTHER_SUPPLIER)
    confirmed = answer("55017", "2026-03-02 12:00", "A09:E_0614", "K", recipient=OTHER_SUPPLIER)
    return [earlier, confirmed]


def deregistered(day, reason="ZT4+ZW4"):
    earlier = request("55004", "2026-02-02 09:00", day, reason, number="B")
    return [earlier, answer("55005", "2026-02-02 12:00", "A11:E_0607", "B")]


def registered(day):
    earlier = request("55001", "2026-02-02 09:00", day, number="B")
    return [earlier, answer("55002", "2026-02-02 12:00", "A51:E_0623", "B", dtm("92", day))]


def lifting(day, supplement="ZW4"):
    return request("55004", SENT, day, f"ZH2+{supplement}", date="92")


def old_supplier_says(use_case, code, sent="2026-03-10 08:00"):
    said = answer(use_case, sent, f"{code}:E_0624", "E", **TO_OPERATOR)
    return [asked_to_end("2026-03-09 11:00"), said]


def waiting(use_case="55001", reason="E03+ZW4", sent="2026-03-09 08:00", day="2026-05-01"):
    return request(use_case, sent, day, reason, number="W", sender=OTHER_SUPPLIER)


def ending(use_case, reason, sent=SENT):
    return lambda day: request(use_case, sent, day, reason)


NOT_SUBSIDISED = "E_0622:400=no E_0622:405=yes E_0622:600=no E_0622:605=yes E_0622:805=yes"
CHANGING = "E_0622:400=yes E_0622:600=yes E_0622:420=no"

# Step, code, the request for a day, a day that earns the code, the day of its fix, answers given.
DATES = [
    ("E_0622:15", "A07", ending("55001", "E03+ZW4"), "03-10", "03-11", ""),
    ("E_0622:406", "A34", plant, "03-10", "03-11", NOT_SUBSIDISED),
    ("E_0622:410", "A27", plant, "05-15", "06-01", CHANGING),
    ("E_0622:430", "A28", plant, "04-01", "05-01", CHANGING),
    (
        *("E_0622:440", "A29", lambda day: plant(day, sent="2026-03-26 10:00")),
        *("04-01", "05-01", "E_0622:400=yes E_0622:420=yes"),
    ),
    ("E_0622:610", "A30", ending("55077", "E03+ZW1"), "03-10", "03-11", NOT_SUBSIDISED),
    ("E_0622:620", "A31", ending("55077", "E03+ZW1"), "03-20", "05-01", CHANGING),
    ("E_0622:630", "A32", ending("55077", "E03+ZW1"), "04-01", "05-01", CHANGING),
    ("E_0622:806", "A35", ending("55077", "E03+ZW2"), "03-10", "03-11", NOT_SUBSIDISED),
    ("E_0622:810", "A44", ending("55077", "E03+ZW2"), "04-01", "05-01", ""),
    ("E_0608:20", "A01", ending("55600", "E02+ZW4"), "03-10", "03-11", ""),
    ("E_0607:50", "A02", ending("55004", "E01+ZW4"), "02-01", "03-11", ""),
    ("E_0607:500", "A21", ending("55004", "ZT4+ZW3"), "06-15", "07-01", ""),
    ("E_0607:520", "A22", ending("55004", "ZT4+ZW5"), "04-01", "05-01", ""),
    ("E_0609:40", "A03", ending("55007", "Z33+ZW4"), "03-10", "03-11", ""),
    ("E_0609:520", "A22", ending("55007", "ZT0+ZW3"), "03-10", "03-11", ""),
    ("E_0609:85", "A05", ending("55007", "ZQ7+ZW4", "2026-03-03 10:00"), "03-20", "04-01", ""),
    ("E_0609:565", "A24", ending("55007", "ZQ7+ZW3", "2026-03-03 10:00"), "03-20", "04-01", ""),
    ("E_0614:20", "A01", ending("55016", "E03+ZW4"), "03-08", "03-10", ""),
    ("E_0614:505", "A10", ending("55016", "E03+ZW3"), "03-08", "03-10", ""),
]


@pytest.mark.parametrize(("step", "code", "make", "wrong", "right", "given"), DATES)
def test_a_day_earns_its_code_and_the_fix_passes(assessed, step, code, make, wrong, right, given):
    found = assessed(make(f"2026-{wrong}"), given=given)
    result = result_of(found, step)
    assert (codes(found), result.state) == ([code], FAILED)
    assert result.evidence[1].content == date.fromisoformat(f"2026-{right}")
    assert result.fix.value.replace("+", "?+") in dtm("92", f"2026-{right}")
    mended = assessed(make(f"2026-{right}"), given=given)
    assert (codes(mended), result_of(mended, step).state) == ([], PASSED)


CONSUMER, PLANT = request("55001", SENT, "2026-04-01"), plant("2026-04-01", sent=SENT)
NOT_ASSIGNED = "E_0607:110=no E_0607:590=no"
BOUND = "E_0614:70=no E_0614:580=no"


def _deregistering(reason):
    return request("55004", SENT, "2026-05-01", reason)


def _deactivated(sent, supplement):
    return request("55007", sent, "2026-04-01", f"ZQ7+{supplement}")


def _terminating(supplement):
    return request("55016", SENT, "2026-06-01", f"E03+{supplement}")


# Step, code, the files that earn it, those that do not, answers given. The first file is assessed.
FILES = [
    (
        *("E_0622:70", "A06", [CONSUMER, waiting()]),
        *([CONSUMER, waiting(sent="2026-03-09 11:00")], ""),
    ),
    (
        *("E_0622:270", "A45", [PLANT, waiting("55077", "E03+ZW0")]),
        *([PLANT, waiting("55077", "E03+ZW0", "2026-03-02 08:00")], ""),
    ),
    (
        *("E_0623:50", "A50", [CONSUMER, *old_supplier_says("55012", "A35")]),
        *([CONSUMER, *old_supplier_says("55012", "A30")], ""),
    ),
    (
        *("E_0623:440", "A57", [PLANT, *old_supplier_says("55012", "A39")]),
        *([PLANT, *old_supplier_says("55012", "A41")], ""),
    ),
    (
        *("E_0608:500", "A10", [request("55601", SENT, "2026-03-10", "E02+ZW0")]),
        *([request("55601", SENT, "2026-04-09", "E02+ZW0")], ""),
    ),
    (
        *("E_0607:90", "A06", [lifting("2026-06-01"), *registered("2026-05-01")]),
        *([lifting("2026-05-01"), *registered("2026-05-01")], ""),
    ),
    (
        *("E_0607:570", "A23", [lifting("2026-06-01", "ZW3"), *registered("2026-05-01")]),
        *([lifting("2026-05-01", "ZW3"), *registered("2026-05-01")], ""),
    ),
    (
        *("E_0607:120", "A09", [_deregistering("ZT4+ZW4"), *deregistered("2026-05-01")]),
        *([_deregistering("E01+ZW4"), *deregistered("2026-05-01")], NOT_ASSIGNED),
    ),
    (
        *("E_0607:130", "A10", [_deregistering("E01+ZW4"), *deregistered("2026-05-01", "Z33+ZW4")]),
        *([_deregistering("E01+ZW4"), *deregistered("2026-05-01")], NOT_ASSIGNED),
    ),
    (
        *("E_0607:600", "A25", [_deregistering("ZT4+ZW3"), *deregistered("2026-05-01")]),
        *([_deregistering("Z33+ZW3"), *deregistered("2026-05-01")], "E_0607:590=yes"),
    ),
    (
        *("E_0607:610", "A26", [_deregistering("Z33+ZW3"), *deregistered("2026-05-01", "Z33+ZW3")]),
        *([_deregistering("Z33+ZW3"), *deregistered("2026-05-01")], NOT_ASSIGNED),
    ),
    *(
        (
            *(step, code, [announced, *deregistered("2026-05-01")]),
            *([announced, *deregistered("2026-06-01")], ""),
        )
        for step, code, supplement in (("E_0609:30", "A02", "ZW4"), ("E_0609:510", "A21", "ZW3"))
        for announced in [request("55007", SENT, "2026-05-01", f"Z33+{supplement}")]
    ),
    *(
        (step, code, [_deactivated(SENT, kind)], [_deactivated("2026-03-06 10:00", kind)], "")
        for step, code, kind in (("E_0609:120", "A09", "ZW4"), ("E_0609:600", "A28", "ZW3"))
    ),
    *(
        (
            *(step, code, [_terminating(kind), *terminated(earning)]),
            *([_terminating(kind), *terminated("2026-06-01")], given),
        )
        for step, code, kind, earning, given in (
            ("E_0614:50", "A04", "ZW4", "2026-05-01", ""),
            ("E_0614:560", "A13", "ZW3", "2026-05-01", ""),
            ("E_0614:80", "A05", "ZW4", "2026-07-01", BOUND),
            ("E_0614:590", "A14", "ZW3", "2026-07-01", BOUND),
        )
    ),
    ("E_0624:5", "A43", [asked_to_end("2026-03-10 07:01")], [asked_to_end("2026-03-10 07:00")], ""),
]


@pytest.mark.parametrize(("step", "code", "earning", "passing", "given"), FILES)
def test_files_earn_a_code_and_others_do_not(assessed, step, code, earning, passing, given):
    found = assessed(*earning, given=given)
    assert (codes(found), result_of(found, step).code) == ([code], code)
    assert codes(assessed(*passing, given=given)) == []


def test_a_confirmed_default_supply_passes_its_step_and_none_leaves_it_open(assessed):
    ends = request("55004", SENT, "2026-04-01", "Z41+ZW4")
    began = request("55013", "2026-01-05 10:00", "2026-01-01", number="G")
    confirmed = answer("55014", "2026-01-05 12:00", "A09:E_0615", "G", **TO_OPERATOR)
    assert result_of(assessed(ends, began, confirmed), "E_0607:80").state == PASSED
    assert result_of(assessed(ends, began), "E_0607:80").state == OPEN


def test_each_step_that_files_answer_and_that_can_object_is_tried():
    load_steps()
    steps = (step for tree in TREES for step in trees.steps(tree).values())
    answered = {f"{s.tree}:{s.number}" for s in steps if s.codes and s.question in ANSWERS}
    assert answered == {case[0] for case in (*DATES, *FILES)} | {"E_0607:80"}


@pytest.mark.parametrize(
    ("end", "last_day", "too_late"),
    [
        ("2025-10-07", "2025-10-05 23:59", "2025-10-06 00:00"),
        ("2025-10-05", "2025-10-01 23:59", "2025-10-02 00:00"),
        ("2025-08-23", "2025-08-21 13:55", "2025-08-22 08:00"),
    ],
)
def test_the_worked_examples_of_the_application_aid(assessed, end, last_day, too_late):
    """AWH Lieferantenwechsel 24 Stunden 1.7, chapters 9 and 10.2."""
    assert codes(assessed(request("55004", last_day, end, "E01+ZW4"))) == []
    assert codes(assessed(request("55004", too_late, end, "E01+ZW4"))) == ["A02"]


def test_a_start_that_no_plant_may_have_is_an_objection_whose_code_is_not_sure(assessed):
    found = assessed(plant("2026-03-10"))
    earlier = [result.step.number for result in found.open_before(found.objections[0])]
    assert (codes(found), earlier[-2:], found.trees) == (["A34"], ["400", "405"], ["E_0622"])


def test_holidays_move_the_earliest_start(assessed):
    """24 and 25 December are no working days, so Monday the 28th is the next."""
    [late] = assessed(request("55001", "2026-12-23 10:00", "2026-12-28")).objections
    assert late.evidence[1].content == date(2026, 12, 29)


def test_a_month_ahead_includes_the_first_of_the_month_before(assessed):
    assert codes(assessed(request("55004", "2026-03-01 20:00", "2026-04-01", "ZT4+ZW3"))) == []


@pytest.mark.parametrize(
    ("text", "step"),
    [
        (plant("2026-03-20"), "E_0622:410"),
        (request("55601", SENT, "2026-03-20", "E02+ZW0"), "E_0608:500"),
        (request("55007", SENT, "2026-03-20", "Z33+ZW3"), "E_0609:520"),
        (request("55016", SENT, "2026-03-09"), "E_0614:20"),
        (request("55001", SENT, "2026-04-01", date="93"), "E_0622:15"),
        (request("55001", SENT, "2026-04-01").replace("DTM+92:2026", "DTM+92:x"), "E_0622:15"),
    ],
)
def test_what_the_message_does_not_tell_is_open(assessed, text, step):
    found = assessed(text)
    assert (codes(found), result_of(found, step).state) == ([], OPEN)


@pytest.mark.parametrize(
    "text",
    [
        request("44001", SENT, "2026-03-10", "E03"),
        request("55001", "2025-06-05 10:00", "2025-06-06"),
        request("55001", SENT, "2024-12-01").replace("137:2026", "137:2024"),
        request("55007", SENT, "2026-03-10", "Z33+ZW4", kind="Z90"),
    ],
)
def test_gas_earlier_rules_and_mere_information_have_no_steps(assessed, text):
    assert assessed(text) is None


def _answered(sent):
    return answer("55002", sent, "A51:E_0623", "W", recipient=OTHER_SUPPLIER)


CANCELLED = utilmd("55022", "S", "2026-03-09 09:00", "RFF+ACW:W", sender=OTHER_SUPPLIER)


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        ([waiting(), _answered("2026-03-09 12:00")], ["A06"]),
        ([waiting(), _answered("2026-03-09 09:00")], []),
        ([waiting(), CANCELLED], []),
        ([waiting(sent="2026-03-06 16:00")], ["A06"]),
        ([waiting(sent="2026-03-05 16:00")], []),
        ([waiting(day="2026-03-10")], []),
        ([waiting().replace("51238696781", "51238696799")], []),
        ([CONSUMER], []),
    ],
)
def test_only_a_registration_whose_answer_is_still_due_is_under_way(assessed, others, expected):
    assert codes(assessed(CONSUMER, *others)) == expected


def test_a_corrected_copy_does_not_wait_for_its_original(assessed):
    copy = request("55001", SENT, "2026-04-01", number=mark_of("W") + "1")
    assert codes(assessed(copy, waiting())) == []


def test_dormant_locations_of_one_installation_are_told_apart(assessed):
    def dormant(location, sent, number):
        return request("55001", sent, "2026-04-01", "E03+ZAP", f"LOC+Z22+{location}", number=number)

    ours = dormant("50000000013", SENT, "V-1")
    assert codes(assessed(ours, dormant("50000000021", "2026-03-09 08:00", "W"))) == []
    assert codes(assessed(ours, dormant("50000000013", "2026-03-09 08:00", "W"))) == ["A06"]


@pytest.mark.parametrize(("product", "reached"), [("9991000002933", "20"), ("9991000003204", "25")])
def test_a_dormant_location_is_routed_by_its_product(assessed, product, reached):
    found = assessed(request("55001", SENT, "2026-04-01", "E03+ZAP", f"CAV+ZH9:::{product}"))
    assert [result.step.number for result in found.results[2:6]] == ["16", "18", "19", reached]


@pytest.mark.parametrize(
    "said",
    [old_supplier_says("55011", "A36"), old_supplier_says("55012", "A35", "2026-03-10 09:01")],
)
def test_consent_or_a_late_refusal_of_the_old_supplier_is_no_objection(assessed, said):
    found = assessed(CONSUMER, *said)
    assert (codes(found), result_of(found, "E_0623:30").state) == ([], PASSED)


def test_a_start_that_is_lifted_or_would_pass_its_end_has_no_fix(assessed):
    limited = request("55001", SENT, "2026-03-09", "E03+ZW4+E01", dtm("93", "2026-03-11"))
    for text in (lifting("2026-03-10"), limited):
        assert [result.fix for result in assessed(text).objections] == [None]


def test_a_step_that_waits_ends_the_walk(assessed):
    found = assessed(_terminating("ZW4"), given="E_0614:90=yes E_0614:100=no")
    assert found.results[-1].step.number == "100"
