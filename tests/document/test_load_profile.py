"""A column of values becomes a load profile."""

import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from edieditor.crafting import copies
from edieditor.crafting.shifting import Span
from edieditor.document.checking import meter_values
from edieditor.document.editing import load_curve, load_profile
from edieditor.errors import EdiEditorError
from edieditor.locations import resource
from edieditor.tables import reading
from edieditor.tables.value_column import value_column
from tests.support.samples import findings, opened

DAY = resource("examples", "current", "MSCONS-2.5-Lastgang.edi").read_text("latin-1")
BERLIN = ZoneInfo("Europe/Berlin")


def column(text):
    return value_column(reading.read_text(text))


def pasted(text, month=None, into=DAY):
    document, values = opened(into), column(text)
    [series] = meter_values.series(document.analysis.messages[0])
    load_profile.put(document, series, load_profile.edges_for(series, values, month), values.values)
    return document


def quantities(document):
    return re.findall(r"QTY\+220:([^']*)'", document.source.text())


def quarter_hours(day, count, first=0):
    start = datetime(*day, tzinfo=BERLIN).astimezone(UTC)
    return [
        (start + timedelta(minutes=15 * n)).astimezone(BERLIN) for n in range(first, count + first)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "0,25\n1,5\n1234\n",
        "Verbrauch in kWh\r\n0,25\r\n1,5\r\n1.234,0\r\n",
        "a\t0.25\nb\t1.5\nc\t1234\nSumme\t1235.75",
        "Lastgang\n\nNr\tZählwert\n1\t0,25\n2\t1,5\n3\t1234",
        "Datum;Zeit;kWh\n01.03.2026;00:00;0,25\n01.03.2026;00:15;1,5\n01.03.2026;00:30;1234",
        "from,kWh\n2026-03-01T00:00+01:00,0.25\n2026-03-01T00:15+01:00,1.5\n2026-03-01T00:30+01:00,1234",
        "00:00 - 00:15\t0,25\tW\n00:15 - 00:30\t1,5\tW\n00:30 - 00:45\t1234\tE",
    ],
)
def test_a_column_is_read_as_people_keep_it(text):
    assert column(text).values == [Decimal("0.25"), Decimal("1.5"), 1234]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no column of numbers"),
        ("a\nb", "no column of numbers"),
        ("1\n#NV\n3\n4\n5", "Row 2, column A: The cell has Excel's error"),
        ("00:00\t1\n00:15\t\n00:30\t3\n00:45\t4", "Row 2, column B: The value is missing"),
        ("5\t7\n6\t8", "Columns A, B all have numbers"),
        ("1.234\n2", "may mean 1234 or 1,234"),
        ("Leistung in kW\n" + "1\n" * 96, "says kW"),
        ("1\n" * 95, "96 values are needed, but the column has 95"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(text, said):
    with pytest.raises(EdiEditorError, match=said):
        pasted(text)


def test_as_many_values_as_the_series_has_replace_only_its_quantities():
    document = pasted("0,12345\n" * 96)
    assert quantities(document) == ["0.123"] * 96
    assert re.sub("QTY.*", "", document.source.text()) == re.sub("QTY.*", "", DAY)
    document.undo()
    assert document.source.text() == DAY


@pytest.mark.parametrize(("month", "count"), [(3, 30 * 96 + 92), (10, 30 * 96 + 100), (2, 28 * 96)])
def test_a_month_has_its_days_and_those_of_the_clock_change_92_and_100_values(month, count):
    document = pasted("1\n" * count, date(2026, month, 1))
    assert len(quantities(document)) == count
    assert findings(document) == []


def test_the_message_is_dated_after_its_last_value():
    document = pasted("1\n" * 2976, date(2027, 1, 1))
    assert "DTM+137:202702010500?+00" in document.source.text()
    assert findings(document) == []


def test_a_period_past_the_limit_is_refused():
    with pytest.raises(EdiEditorError, match="at most 40,000 values"):
        pasted("01.01.2026 00:00\t1\n01.01.2126 00:15\t1")


def test_a_wrong_count_names_both_numbers_and_the_clock_change():
    with pytest.raises(EdiEditorError, match=r"2,980 values .* has 2,976\. .* 25 hours"):
        pasted("1\n" * 2976, date(2026, 10, 1))


@pytest.mark.parametrize(("day", "count"), [((2026, 3, 29), 92), ((2026, 10, 25), 100)])
@pytest.mark.parametrize("first", [0, 1], ids=["starts", "ends"])
def test_times_beside_the_values_give_the_period(day, count, first):
    document = pasted("".join(f"{t:%d.%m.%Y %H:%M}\t1\n" for t in quarter_hours(day, count, first)))
    midnight = datetime(*day, tzinfo=BERLIN).astimezone(UTC)
    assert f"LOC+172+51238696781'\nDTM+163:{midnight:%Y%m%d%H%M}?+00" in document.source.text()
    assert (len(quantities(document)), findings(document)) == (count, [])


def test_a_row_whose_time_is_out_of_place_is_refused():
    times = quarter_hours((2026, 11, 2), 96)
    times[10], times[20] = times[20], times[10]
    with pytest.raises(EdiEditorError, match=r"Row 11: It says 02\.11\.2026 05:00"):
        pasted("".join(f"{t:%d.%m.%Y %H:%M}\t1\n" for t in times))


def test_our_own_export_can_be_pasted_back(cli):
    example = resource("examples", "current", "MSCONS-2.5-Lastgang.edi")
    table = cli("export", example, "--as", "csv", "-o", "-")[1].decode("utf-8-sig")
    assert list(map(Decimal, quantities(pasted(table)))) == list(
        map(Decimal, quantities(opened(DAY)))
    )


def test_gas_has_hours_from_six():
    gas = DAY.replace("1-1?:1.29.0", "7-10?:99.33.17")
    document = pasted("1\n" * 720, date(2026, 11, 1), gas)
    assert "DTM+163:202611010500?+00:303'\nDTM+164:202611010600" in document.source.text()


def test_a_made_up_curve_has_the_consumption_and_an_evening_peak():
    times = [int(t.timestamp()) for t in quarter_hours((2026, 11, 2), 97)]
    values = load_curve.plausible(times, Decimal("9.87"))
    assert sum(values) == Decimal("9.87")
    assert min(values) > 0
    assert sum(values[72:84]) > 2 * sum(values[4:16])


def test_a_copy_that_is_no_whole_month_any_more_says_so():
    october = pasted("1\n" * 2980, date(2026, 10, 1))
    _data, notes = copies.as_bytes(copies.CopyOptions(span=Span(months=1)), october)
    assert any("from 01.11.2026 00:00 to 02.12.2026 01:00" in note for note in notes)
    _data, notes = copies.as_bytes(copies.CopyOptions(), october)
    assert notes == []
