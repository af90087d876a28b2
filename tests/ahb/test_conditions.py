"""Each form of condition, on a message for which it is true and on one for which it is false."""

import pytest

from edieditor.ahb.conditions import condition
from edieditor.ahb.judge import Judge
from edieditor.document.checking import use_case_check
from edieditor.document.views.use_case_hints import Guidance
from edieditor.guides.use_cases import UseCase
from tests.support.samples import ORDERS, changed, index_of, opened

SECOND = "LIN+2++9900010000657:Z01'\nQTY+145:7:H87'\nUNS+"
TWO_POSITIONS = changed(ORDERS, "UNS+", SECOND)
ZONED = changed(ORDERS, "DTM+137:201912031315:203", "DTM+137:202312312300?+00:303")


def truth(text, content, at="LIN+1", element=None, key="1"):
    document = opened(content)
    [message], index = document.analysis.messages, index_of(document, at)
    use_case, spec = UseCase("", "", "", "", {key: text}, {}), document.analysis.entry(index)
    site = Guidance(message, use_case, index - message.start).site(
        spec, element and spec.find(element)
    )
    view = use_case_check.view(message)
    view.troubled.clear()  # Some of the false messages break the guide.
    return Judge(view, use_case, {}).truth(key, site)


@pytest.mark.parametrize(
    ("text", "at", "old", "new"),
    [
        ("Wenn BGM+Z10 vorhanden", "LIN", "BGM+Z10", "BGM+Z11"),
        ("wenn BGM+Z11 (Bestellung (alt)) nicht vorhanden.", "LIN", "BGM+Z10", "BGM+Z11"),
        ("Wenn nicht BGM+Z11", "LIN", "BGM+Z10", "BGM+Z11"),
        ("Wenn kein BGM+Z11 vorhanden ist", "LIN", "BGM+Z10", "BGM+Z11"),
        ("Wenn BGM+7 / Z10/ Z12 vorhanden", "LIN", "BGM+Z10", "BGM+Z11"),
        ("Wenn BGM+7 oder IMD++Z01 vorhanden", "LIN", "IMD++Z01", "IMD++Z02"),
        ("Wenn BGM+Z10 und IMD++Z01 vorhanden", "LIN", "IMD++Z01", "IMD++Z02"),
        ("Wenn BGM+7 und IMD+Z02 nicht vorhanden", "LIN", "IMD++Z01", "IMD++Z02"),
        ("Wenn IMD++xxx+Z06 vorhanden", "LIN", "Z14+Z06", "Z14+Z07"),
        ("Wenn SG2 NAD+Z09 SG3 RFF+AVC vorhanden", "LIN", "RFF+AVC:KD NB 09881'\n", ""),
        ("Wenn SG30 CCI+Z17 CAV+Z56 in dieser SG29 vorhanden", "QTY", "CAV+Z56'\n", ""),
        (
            "Wenn in derselben SG29 LIN das PIA+5+1-b?:1.8.e/1-b?:2.8.e vorhanden",
            "QTY",
            ":1.8.1",
            ":1.9.1",
        ),
        ("Wenn in dieser Nachricht das SG7 CUX+2 vorhanden", "QTY", "CUX+2:EUR:9'\n", ""),
        (
            "Wenn SG34 RFF+Z09 im Vorgang mehr als einmal nicht vorhanden",
            "QTY",
            "RFF+Z03",
            "RFF+Z09:1'\nRFF+Z03",
        ),
        (
            "Wenn mehr als ein SG30 vorhanden",
            "QTY",
            ORDERS[ORDERS.index("CCI+Z02") : ORDERS.index("PRI")],
            "",
        ),
        ("Wenn COM im Vorgang zweimal vorhanden", "QTY", "COM+k", "COM+1:FX'\nCOM+k"),
        ("Wenn in dieser SG29 QTY DE6060 = 1/2", "MOA+203", "145:1", "145:3"),
        ("Wenn in diesem QTY DE6060 <> 3", "QTY", "145:1", "145:3"),
        ("Wenn NAD+DP DE3207 = „DE“", "LIN", "Testort++12345+DE", "Testort++12345+AT"),
        ("Wenn im DE3155 in demselben COM der Code TE / FX vorhanden ist", "COM+?", ":TE", ":AL"),
        (
            "Wenn im DE2379 dieses Segments der Code 102 vorhanden",
            "DTM+203",
            "20200101:102",
            "202001010000:203",
        ),
        ("Wenn in demselben COM der Code TE im DE3155 vorhanden", "COM+?", ":TE", ":AL"),
        ("Wenn SG29 QTY DE6060 mit Wert 1 vorhanden", "BGM", "145:1", "145:3"),
        ("Wenn im selben NAD DE3124 vorhanden", "NAD+DP", "Hinterhaus:Keller", ""),
        (
            "Wenn in derselben SG29 LIN die Artikelnummer 9900010000649 vorhanden ist",
            "QTY",
            "0649",
            "0657",
        ),
        (
            "Wenn in dieser SG29 LIN in DE7140 keiner der Codes 1 / 2 vorhanden",
            "QTY",
            "9900010000649",
            "2",
        ),
        ("Wenn in diesem LIN der Code im DE7140 mit 99/98 beginnt", "QTY", "++99000", "++97000"),
        (
            "Wenn in SG2 LOC+172 DE3225 die ID einer Marktlokation angegeben ist",
            "BGM",
            "51238696781",
            "DE" + "0" * 31,
        ),
        ("Wenn Wert in SG2 LOC+172 DE3225 genau 11 Stellen", "BGM", "51238696781", "DE" + "0" * 31),
        ("Wenn das DE1004 von BGM an vierter Stelle D oder E enthält", "LIN", "MKIDI", "MKIXI"),
        (
            "Wenn MP-ID in SG2 NAD+MR aus Sparte Strom",
            "LIN",
            "9900123000005::293",
            "9900123000005::332",
        ),
    ],
)
def test_a_prerequisite(text, at, old, new):
    assert (truth(text, ORDERS, at), truth(text, changed(ORDERS, old, new), at)) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        "Wenn DTM+137 (Nachrichtendatum) im DE2380 ≥ 202312312300?+00",
        "Wenn der Zeitpunkt im DTM+137 DE2380 ≥ 01.01.2024, 00:00 Uhr gesetzlicher deutscher Zeit",
    ],
)
def test_a_prerequisite_on_a_date(text):
    assert (truth(text, ZONED), truth(text, changed(ZONED, "312300", "312259"))) == (True, False)
    assert truth(text, ORDERS) is None


def test_the_scope_decides_which_position_is_meant():
    here, anywhere = (
        "Wenn in dieser SG29 das MOA+203 vorhanden",
        "Wenn MOA+203 in dieser Nachricht vorhanden",
    )
    assert [truth(here, TWO_POSITIONS, at) for at in ("LIN+1", "LIN+2", "BGM")] == [
        True,
        False,
        None,
    ]
    assert truth(anywhere, TWO_POSITIONS, "LIN+2") is True


def test_without_a_scope_the_readings_have_to_agree():
    places = ("LIN+1", "LIN+2", "BGM")
    unscoped = [truth("Wenn MOA+203 vorhanden", TWO_POSITIONS, at) for at in places]
    assert unscoped == [True, None, True]


def test_a_group_that_is_named_is_the_one_around_the_row():
    places = ("LIN+1", "LIN+2", "BGM")
    named = [truth("Wenn SG29 MOA+203 vorhanden", TWO_POSITIONS, at) for at in places]
    assert named == [True, False, True]


@pytest.mark.parametrize(
    "text",
    [
        "Wenn BGM+Z10 vorhanden und der Kunde zugestimmt hat",
        "Wenn BGM+Z10 in der Anfrage vorhanden war",
        "Wenn BGM+Z10 (außer bei Gas) vorhanden",
        "Wenn MP-ID in SG2 NAD+MR in der Rolle NB",
        "Wenn BGM+7 oder IMD++Z02 nicht vorhanden",
        "Wenn STS+7 nicht vorhanden",
        "Wenn BGM+ZZZ nicht vorhanden",
        "Wenn vorhanden",
        "",
    ],
)
def test_what_is_not_wholly_understood_stays_undecided(text):
    assert truth(text, ORDERS) is None


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("Möglicher Wert: ≥ 0", "0", "-0.1"),
        ("Wert darf nur positiv oder 0 sein", "0", "-1"),
        ("Möglicher Wert: 1", "1", "2"),
        ("Möglicher Wert: -1", "-1", "1"),
        ("Möglicher Wert: ≠ 1", "2", "1"),
        ("Möglicher Wert: <= 10", "10", "10.5"),
        ("Möglicher Wert: < 0 oder ≥ 0", "-3", "x"),
        ("Mögliche Werte: 1 bis n", "7", "0"),
        ("Mögliche Werte: 1 bis 99999", "99999", "100000"),
        ("max. 3 Nachkommastellen", "1,234", "1.2345"),
        ("keine Nachkommastelle", "12", "12.0"),
        ("max. 4 Vorkommastellen", "-1234.5", "12345"),
        ("max. 3 Stellen", "123", "1234"),
        ("genau 16 Stellen", "A" * 16, "A" * 15),
        ("n1-n2-n1-n3", "1-01-1-001", "1-01-1-01"),
        ("n13-n2", "9991000003030-01", "9991000003030"),
        ("Artikelnummer", "9990001000649", "999"),
        ("Marktlokations-ID", "51238696781", "5123869678"),
        ("Marktlokations-ID oder Zählpunktbezeichnung", "DE" + "0" * 31, "DE0"),
        ("Netzlokations-ID", "E1688117482", "C1688117482"),
        ("SR-ID", "C816417ST77", "D816417ST77"),
        ("TR-ID", "D816417ST77", "C816417ST77"),
        ("Gerätenummer nach DIN 43863-5", "1EMH0012345678", "12345678"),
        ("ZZZ = +00", "202401010000?+00", "202401010000?+01"),
        ("HHMM = 2200", "202406302200?+00", "202406302300?+00"),
        ("HHMM ≤ 2359", "2359", "2400"),
        ("MMDDHHMM = 12312300", "202412312300?+00", "202412302300?+00"),
        ("≥ 202212312300?+00", "202212312300?+00", "202212312259?+00"),
        ("Die Zeichenkette muss die Zeichen @ und . enthalten", "a@example.org", "a@b"),
        (
            "Die Zeichenkette muss mit dem Zeichen + beginnen "
            "und danach dürfen nur noch Ziffern folgen",
            "?+4930",
            "030",
        ),
        (
            "Zeichen aus dem über UNOC definierten Zeichensatz, "
            "wobei von den Buchstaben nur Großbuchstaben erlaubt",
            "Ä-1",
            "ä-1",
        ),
    ],
)
def test_a_format(text, right, wrong):
    contents = (changed(ORDERS, "MKIDI5422", value) for value in (right, wrong))
    assert [truth(f"Format: {text}", c, "BGM", "1004", "901") for c in contents] == [True, False]


def test_a_wrong_position_number_does_not_make_the_next_one_wrong():
    text = (
        "Format: Mögliche Werte: 1 bis n, je Nachricht bei 1 beginnend und fortlaufend aufsteigend"
    )
    content = changed(ORDERS, "UNS+", "LIN+5'\nLIN+3'\nLIN+4'\nUNS+")
    assert [truth(text, content, f"LIN+{n}", "1082", "911") for n in "1534"] == [
        True,
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("key", "value", "agency", "expected"),
    [
        ("UB1", "202403302300?+00", "293", True),
        ("UB1", "202403312300?+00", "293", False),
        ("UB1", "202403312200?+00", "293", True),
        ("UB1", "202410262200?+00", "293", True),
        ("UB1", "202410272200?+00", "293", False),
        ("UB1", "202401010000?+01", "293", False),
        ("UB2", "202403300500?+00", "293", True),
        ("UB2", "202403310500?+00", "293", False),
        ("UB2", "202403310400?+00", "293", True),
        ("UB3", "202401010500?+00", "332", True),
        ("UB3", "202401010500?+00", "293", False),
        ("UB3", "202401012300?+00", "293", True),
        ("UB3", "202401012300?+00", "9", None),
        ("UB3", "202401011200?+00", "9", False),
    ],
)
def test_the_start_of_a_day(key, value, agency, expected):
    content = changed(ORDERS, "203:20200101:102", f"203:{value}:303", "05::293", f"05::{agency}")
    assert truth("", content, "DTM+203", "2380", key) is expected


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (
            "Der Zeitpunkt muss ≤ dem Wert im DE2380 des DTM+137 sein",
            "202312312300",
            "202312312301",
        ),
        (
            "Das hier genannte Datum muss der Zeitpunkt sein, zu dem das Dokument erstellt wurde, "
            "oder ein Zeitpunkt, der davor liegt.",
            "201912031315",
            "299912031315",
        ),
        (
            "wenn Wert in diesem DE, an der Stelle CCYYMMDD ein Datum aus dem angegeben Zeitraum "
            "der Tabelle Kapitel 3.5 „Prozesszeitpunkt bei MESZ mit UTC“ ist",
            "202407012200",
            "202401012300",
        ),
    ],
)
def test_a_condition_on_the_own_time(text, right, wrong):
    contents = (changed(ZONED, "203:20200101:102", f"203:{v}?+00:303") for v in (right, wrong))
    assert [truth(text, content, "DTM+203", "2380") for content in contents] == [True, False]


def test_demands_on_a_value():
    gas = changed(ORDERS, "05::293", "05::332")
    sector = "Nur MP-ID aus Sparte Strom"
    assert [truth(sector, content, "NAD+MR", "3039") for content in (ORDERS, gas)] == [True, False]
    values = ("Möglicher Wert: 1 oder 2", "Möglicher Wert: 3")
    assert [truth(text, ORDERS, "QTY", "6060") for text in values] == [True, False]


@pytest.mark.parametrize("text", ["max. 0 Stellen", "genau 0 Stellen", "max. ٣ Stellen", "n1-n0"])
def test_a_length_that_no_value_has_stays_undecided(text):
    assert not condition("950", f"Format: {text}").is_understood
