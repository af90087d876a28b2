"""The description itself. Each deadline here is counted by hand from its source."""

from datetime import date, datetime

import pytest

from edieditor.clearing.cases import course, telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.records import Record
from edieditor.guides import families
from edieditor.guides.families import Selector
from edieditor.library import answer_tables
from edieditor.library.library import Library
from edieditor.meaning.processes import description, matching, timing
from tests.support import market

TUESDAY = int(datetime.fromisoformat("2026-12-01T09:00+01:00").timestamp())
READ_IN_FULL = ("GPKE Teil 2", "WiM Strom")


def case_of(use_case, signs="", dates="", sector="Strom"):
    kind = families.type_of_use_case(use_case)
    record = Record("request", kind, "1", use_case, "", "A", "B", sector, TUESDAY, 0)
    case = Case(Event(0, record._replace(signs=signs, dates=dates)))
    case.settle()
    return case


@pytest.mark.parametrize(
    ("use_cases", "due"),
    [
        ("55007", "02.12.2026 05:00"),
        ("55004", "02.12.2026 06:00"),
        ("55010", "02.12.2026 09:00"),
        ("55001 55077", "02.12.2026 11:00"),
        ("55013 55607", "02.12.2026 15:00"),
        ("55016 17115 17117 39000 55168 17002 21009 21010", "02.12.2026 23:59"),
        ("55218 55126 55672 55613 55674 17133 17001 17004 17007 17008 39002", "03.12.2026 23:59"),
        ("17116 55039 15001 21029 23001 17113", "04.12.2026 23:59"),
        ("35001", "07.12.2026 23:59"),
        ("55042 35002 25001 35003", "08.12.2026 23:59"),
        ("55051", "10.12.2026 23:59"),
        ("15002 17006", "11.12.2026 23:59"),
        ("17011", "15.12.2026 23:59"),
        ("55600 55601", "03.03.2027 00:00"),
    ],
)
def test_the_answers_of_gpke_and_wim_are_due(use_cases, due):
    """From Tuesday, 1 December. The 24th, 25th and 31st, and 1 and 6 January, do not count."""
    found = {name: telling.time_in_words(case_of(name).due)[:16] for name in use_cases.split()}
    assert found == dict.fromkeys(found, due)


@pytest.mark.parametrize(
    ("use_case", "signs", "dates", "due"),
    [
        ("13019", "BGM@1=Z41/Z42", "", "03.12."),
        ("55220", "BGM@1=Z88", "", "03.12."),
        ("17009", "", "DTM+203=2026-12-28", "22.12."),
        ("31011", "", "DTM+265=2027-01-07", "29.12."),
        ("31003", "IMD@2=WIM", "DTM+265=2027-01-07", "07.01."),
    ],
)
def test_deadlines_that_depend_on_the_content(use_case, signs, dates, due):
    assert telling.time_in_words(case_of(use_case, signs, dates).due)[:6] == due


@pytest.mark.parametrize(
    ("end", "last_day"),
    [("2025-10-07", "05.10.2025"), ("2025-10-05", "01.10.2025"), ("2025-09-20", "18.09.2025")],
)
def test_the_worked_lead_times(end, last_day):
    """AWH Lieferantenwechsel 24 Stunden 1.7: 9.1, 9.2 and 10.1."""
    first = course.of(case_of("55004", dates=f"DTM+93={end}"), TUESDAY).milestones[0]
    assert telling.time_in_words(first.deadline.due)[:16] == f"{last_day} 23:59"
    assert first.deadline.source == "GPKE Teil 2, 2.5.1.2 Nr. 1"


def test_months_end_on_their_last_day():
    moment = timing.last_moment(timing.TimeLimit.parse("DTM+76 - 3 months"), date(2027, 5, 31))
    assert telling.time_in_words(moment)[:10] == "28.02.2027"
    with pytest.raises(ValueError, match="no deadline"):
        timing.TimeLimit.parse("Nr. 1 + 3 weeks")


def test_every_step_is_well_formed():
    for step in description.all_steps():
        numbers = {other.number for other in step.process.steps}
        counted_from = {rule.step_number for rule in step.due} - {""}
        assert {*step.after, *counted_from} <= numbers, step
        assert step.kind in description.KINDS and step.sender != step.recipient, step
        assert step.silence in ("", *description.SILENCES), step
        assert step.only_if in ("", *description.CONDITIONS), step
        assert step.after or step.kind not in ("answer", "delivery"), step
        assert all(map(families.type_of_use_case, step.use_cases)), step
        assert not step.selector or Selector.parse(step.selector)
        assert all(step.name.values()) and all(step.process.name.values())
        # A deadline never rests on the overview, which has none.
        assert not step.due or step.due_source or step.process.source.startswith(READ_IN_FULL), step


def test_every_pair_in_the_table_of_replies_is_a_pair_of_steps():
    pairs = {
        (request, answer)
        for step in description.all_steps()
        for request in step.use_cases
        for reply in step.process.steps
        if step in (*reply.earlier, reply.opening) and reply is not step
        for answer in matching.use_cases_for(reply, request)
    }
    assert {
        (row["request"], row["answer"]) for row in answer_tables.rows("replies")
    } - pairs == set()


def test_the_deadlines_that_are_unknown():
    """`pytest -s` lists them. None is of GPKE Teil 2 or WiM."""
    todays = {
        name for _type, _version, name in market.todays_use_cases(Library()) if name.isdigit()
    }
    assert todays - description.by_use_case().keys() == {"44183"}
    owed, unknown = {"Strom": set(), "Gas": set()}, {"Strom": set(), "Gas": set()}
    for step in description.all_steps():
        for use_case in todays.intersection(step.use_cases):
            following = matching.following((step,), use_case)
            replies = [s for s in following if not s.optional and s.only_if in ("", "paid")]
            for sector in [step.process.sector] if step.process.sector else owed:
                owed[sector] |= {use_case} if replies else set()
                if not all(reply.due for reply in replies):
                    unknown[sector].add(use_case)
                    assert not step.process.source.startswith(READ_IN_FULL), step
    for sector, names in unknown.items():
        print(f"\n{sector}: {len(names)} of {len(owed[sector])}:", *sorted(names))
