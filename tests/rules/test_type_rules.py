"""The rules that no table holds: sums, periods, series, and what may be sent together."""

import pytest

from edieditor.crafting import copies
from edieditor.crafting.shifting import Span
from edieditor.document.editing import fixing
from edieditor.document.views import node_labels
from edieditor.locations import resource
from edieditor.rules import general
from tests.support import market
from tests.support.handbooks import install
from tests.support.samples import ORDERS, changed, findings, opened, recounted, rules

INVOICE = resource("examples/current/INVOIC-2.8e-Netznutzungsrechnung.edi").read_text("latin-1")
REGISTRATION = resource("examples/current/UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")
PROFILE = market.load_profile()
POSITION = INVOICE[INVOICE.index("LIN+1") : INVOICE.index("LIN+2")]


def sums(content):
    return [(f["value"], f["message"]) for f in findings(content) if f["rule"] == "wrong-sum"]


def coded(content):
    return [(f["rule"], f["aperak_code"]) for f in findings(content)]


@pytest.mark.parametrize(
    ("old", "new", "text"),
    [
        ("203:268.8", "203:268.81", "268.81, but it should be 3200 × 0.084 = 268.80."),
        ("203:73", "203:37", "37, but it should be 1 × 0.2 × 365 = 73.00."),
        ("125:341.8", "125:431.8", "431.8, but it should be 73 + 268.8 = 341.8."),
        ("161:64.94", "161:64.95", "64.95, but it should be 341.8 × 19 % = 64.94."),
        ("77:406.74", "77:406", "406, but it should be 341.8 + 64.94 = 406.74."),
        ("MOA+9:406.74", "MOA+9:6.74", "6.74, but it should be 406.74."),
    ],
)
def test_one_wrong_amount_is_one_warning_and_its_fix_settles_it(old, new, text):
    document = opened(changed(INVOICE, old, new))
    [finding] = document.analysis.findings()
    assert (finding.severity, finding.fault.message) == ("warning", f"The amount is {text}")
    fixing.apply_fix(document, finding)
    assert document.source.text() == INVOICE


def with_position(quantities, amount, price, *more):
    text = (
        f"LIN+1++1-02-0-001:Z09 {quantities} MOA+203:{amount} PRI+CAL:{price} TAX+7+VAT+++:::19+S"
    )
    before, _mark, after = text.partition(" PRI")
    amounts = [line for line in more if line.startswith("MOA+131")]
    segments = [
        *before.split(),
        *amounts,
        *f"PRI{after}".split(),
        *(m for m in more if m not in amounts),
    ]
    content = changed(INVOICE, POSITION, "".join(f"{segment}'\n" for segment in segments))
    tail = next(at for at, line in enumerate(content.splitlines()) if line.startswith("LIN+2"))
    return [
        f["value"] for f in findings(content) if f["rule"] == "wrong-sum" and f["segment"] < tail
    ]


@pytest.mark.parametrize(
    ("quantities", "right", "wrong", "price", "more"),
    [
        ("QTY+47:1:H87 QTY+136:31:DAY", "3.06", "3.10", "36::::ANN", ()),
        ("QTY+47:1:H87 QTY+136:31:DAY", "3.05", "3.04", "36::::ANN", ()),  # A leap year.
        ("QTY+47:2:H87 QTY+136:2:MON", "12", "144", "36::::ANN", ()),
        ("QTY+47:1:H87 QTY+136:0.81:MON", "80.65", "80", "100::::MON", ()),  # 25 of 31 days.
        ("QTY+47:5:KWH", "0.13", "0.12", "0.025", ()),  # Commercial rounding.
        ("QTY+47:5:KWH QTY+Z17:-1", "-0.13", "0.13", "0.025", ()),
        ("QTY+47:100:KWH", "90", "100", "1", ("MOA+131:-10", "ALC+A+:Z04", "PCD+3:10")),
    ],
)
def test_a_position(quantities, right, wrong, price, more):
    assert with_position(quantities, right, price, *more) == []
    assert with_position(quantities, wrong, price, *more) == [wrong]


def test_rebate_prepayments_and_two_tax_rates():
    rebate = "ALC+A+:Z01'\nPCD+3:10'\nMOA+25:73'\nMOA+Z01:7.3'\n"
    totals = (
        "MOA+77:404.55 MOA+113:100 MOA+113:19 MOA+Z01:7.3 MOA+9:278.25 TAX+7+VAT+++:::16+S "
        "MOA+125:73 MOA+161:11.68 TAX+7+VAT+++:::19+S MOA+113:119 MOA+115:19 MOA+125:268.8 "
        "MOA+161:51.07"
    )
    old = INVOICE[INVOICE.index("MOA+77") : INVOICE.index("UNT+")]
    content = changed(
        INVOICE,
        POSITION,
        POSITION.replace(":::19", ":::16") + rebate,
        old,
        "".join(f"{s}'\n" for s in totals.split()),
    )
    assert sums(content) == []
    for old, new in (
        ("Z01:7.3'\nLIN", "Z01:7'\nLIN"),
        ("113:119", "113:120"),
        ("9:278.25", "9:285.55"),
    ):
        assert len(sums(changed(content, old, new))) == 1, new


def test_a_decimal_comma_and_a_version_without_a_guide():
    content = INVOICE.replace("2.8e", "2.6").replace("203:73", "203:7.5")
    content = content.replace("UNA:+.", "UNA:+,").replace(".", ",")
    assert [value for value, _text in sums(content)] == ["7,5"]


def test_reverse_charge_has_no_tax_to_work_out():
    content = (
        INVOICE.replace(":::19+S", ":::19+AE")
        .replace("161:64.94", "161:0")
        .replace("406.74", "341.8")
    )
    assert sums(content) == []


def test_the_total_of_a_remittance_advice():
    body = "UNH+1+REMADV:D:05A:UN:2.9e DOC+380+A MOA+9:10 MOA+12:10 "
    body += "DOC+380+B MOA+9:5.5 MOA+12:5.5 UNS+S MOA+12:{} UNT+10+1"
    right, wrong = (
        "".join(f"{s}'" for s in body.format(total).split()) for total in ("15.5", "15")
    )
    assert (sums(right), sums(wrong)) == (
        [],
        [("15", "The amount is 15, but it should be 10 + 5.5 = 15.5.")],
    )


@pytest.mark.parametrize("end", ["202510312300", "202410312300"])
def test_a_period_that_is_empty_or_runs_backwards(end):
    head, mark, rest = INVOICE.partition("LIN+2")
    [finding] = findings(head + mark + rest.replace("156:202610312300", f"156:{end}"))
    assert (finding["aperak_code"], finding["severity"], finding["value"]) == (
        "Z34",
        "error",
        f"{end}+00",
    )


def test_the_supply_ends_after_it_begins():
    content = changed(
        REGISTRATION, "STS+7++E01+ZW4", "DTM+93:202611302300?+00:303'\nSTS+7++E01+ZW4+E03"
    )
    assert coded(content) == [("period-backwards", "Z34")]


def test_a_period_of_whole_days_may_be_one_day():
    content = changed(ORDERS, "DTM+203", "DTM+163:20200101:102'\nDTM+164:20200101:102'\nDTM+203")
    assert "period-backwards" not in rules(content)


def values_of(text):
    lines = text.splitlines(keepends=True)
    first = next(at for at, line in enumerate(lines) if line.startswith("QTY"))
    return (
        lines[:first],
        ["".join(lines[at : at + 3]) for at in range(first, len(lines) - 2, 3)],
        lines[-2:],
    )


@pytest.mark.parametrize("kept", [slice(1, None), slice(None, -1), slice(0, 1)])
def test_a_load_profile_fills_its_period(kept):
    head, values, tail = values_of(PROFILE)
    assert coded(recounted("".join(head + values[kept] + tail))) == [("series-gap", "Z30")]


def test_a_load_profile_has_even_steps():
    head, values, tail = values_of(PROFILE)
    joined = "".join(
        values[5].splitlines(keepends=True)[:2] + values[6].splitlines(keepends=True)[2:]
    )
    content = recounted("".join([*head, *values[:5], joined, *values[7:], *tail]))
    assert coded(content) == [("series-uneven", "Z30")]


def test_a_profile_may_go_on_in_another_position():
    head, values, tail = values_of(PROFILE)
    again = "LIN+2'\n" + head[-1]
    assert findings(recounted("".join([*head, *values[:50], again, *values[50:], *tail]))) == []


def test_a_series_fills_its_balancing_month():
    head, values, tail = values_of(PROFILE.replace("13025", "13003"))
    head = [line for line in head if not line.startswith(("DTM+163", "DTM+164"))]
    head.insert(-2, "DTM+492:202610:610'\n")
    content = recounted("".join(head + values + tail))
    assert coded(content).count(("series-gap", "Z30")) == 2


def doubled(text, *changes):
    message = text[text.index("UNH+") : text.index("UNZ+")]
    second = changed(message, *changes).replace("UNH+1+", "UNH+2+")
    second = second[: second.rindex("+")] + "+2'\n"
    return text.replace("UNZ+1", second + "UNZ+2")


def test_what_may_be_sent_together():
    assert rules(doubled(REGISTRATION)) == ["one-message"]
    assert rules(doubled(INVOICE)) == rules(doubled(ORDERS)) == []
    document = opened(doubled(ORDERS, "BGM+Z10", "BGM+Z11"))
    [finding] = document.analysis.findings()
    assert finding.fault.rule.name == "mixed-kinds"
    document.set_value(finding.index, 1, 1, "Z10")
    assert rules(document) == []


def test_utc_decimals_and_references():
    install({"29 5004": "X [912]"}, {912: "Format: max. 6 Nachkommastellen"})
    content = changed(ORDERS, "203:825", "203:825.1234", "24:825", "24:8.2345")
    assert [(f["rule"], f["tag"]) for f in findings(content)] == [("too-many-decimals", "MOA")]
    assert rules(ORDERS.replace("REF1", "Ref1")) == ["reference-form"]
    local = changed(ORDERS, "DTM+137:201912031315:203", "DTM+137:201912031315?+01:303")
    spec, segment = opened(ORDERS).analysis.entry(4), opened(local).source.segment(4)
    assert general.fault(spec, spec.find("2380"), segment).fix.label == "Set to 201912031215+00"


DVGW = (
    "UNB+UNOC:3+9870000000016:502+9800000000021:502+261102:0800+R1'UNH+1+ORDERS:D:07A:UN:DVGW18'"
    "BGM+01G::332+N1'DTM+Z05:0:805'DTM+137:202603271100:203'NAD+MS+9870000000016::332'LIN+1'"
    "LOC+Z19+37Z000000000001X::332'DTM+2:202603280500202603290400:719'NAD+ZEU+THE0BFH111110000::332'"
    "UNT+10+1'UNZ+1+R1'"
)


def test_a_nomination_has_ids_and_times_of_its_own():
    document = opened(DVGW)
    assert "invalid-id" not in rules(document)
    assert "27.03.2026 12:00 CET" in node_labels.of_segment(document.analysis.subject(4))
    # The gas day still begins at 06:00 German time, which in summer is 04:00 UTC.
    copy = copies.make(document, copies.CopyOptions(span=Span(days=7)))
    assert "DTM+2:202604040400202604050400:719" in copy.source.text()


def test_an_old_version_is_not_held_to_the_codes_of_another():
    content = PROFILE.replace("2.5", "1.6", 1).replace("++TL", "++LG")
    assert [f for f in findings(content) if f["severity"] == "error"] == []
