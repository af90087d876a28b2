"""The forms in `ahb/forms`, by the numbers of BDEW's conditions. `{a|b}` is true, then false."""

import re

import pytest

from edieditor.ahb.judge import Judge
from edieditor.document.checking import use_case_check
from edieditor.document.document import Document
from edieditor.document.views.use_case_hints import Guidance
from edieditor.guides.use_cases import UseCase
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.readings import APRIL, OCTOBER, shipped_conditions

HEADS = {
    "UTILMD-Strom": "UTILMD:D:11A:UN:S2.2 BGM+E03+1 {date} {parties} IDE+24+V1",
    "UTILMD-Strom April": "UTILMD:D:11A:UN:S2.1 BGM+E03+1 {date} {parties} IDE+24+V1",
    "UTILMD-Gas": "UTILMD:D:11A:UN:G1.2 BGM+E01+1 {date} {parties} IDE+24+V1",
    "ORDERS": "ORDERS:D:09B:UN:1.4c BGM+Z73+1 {date}",
    "ORDERS April": "ORDERS:D:09B:UN:1.4b BGM+Z73+1 {date}",
    "INVOIC April": "INVOIC:D:06A:UN:2.8e BGM+380+1+9 {date}",
    "INSRPT": "INSRPT:D:10A:UN:1.1a BGM+4+1 {date} {parties} DOC+21+1 RFF+Z13:23001 LIN+1",
    "REQOTE": "REQOTE:D:10A:UN:1.3c BGM+Z93+1 {date}",
    "UTILTS": "UTILTS:D:18A:UN:1.1e BGM+Z36+1 {date} {parties} IDE+24+V1",
    "INVOIC": "INVOIC:D:06A:UN:2.8e BGM+380+1+9 {date}",
    "REMADV": "REMADV:D:05A:UN:2.9e BGM+481+1 {date} {parties}",
    "PRICAT": "PRICAT:D:20B:UN:2.1 BGM+Z32+1 {date}",
    "MSCONS": "MSCONS:D:04B:UN:2.5 BGM+7+1+9 {date} {parties} UNS+D NAD+DP LOC+172+1 LIN+1",
    "IFTSTA": "IFTSTA:D:18A:UN:2.1 BGM+Z09+1 {date} CNI+1",
    "ORDRSP": "ORDRSP:D:10A:UN:1.4c BGM+Z51+1 {date}",
}
ONE = "RFF+Z49::1 DTM+Z25:202611302300?+00:303"
TWO = f"{ONE} DTM+Z26:202612312300?+00:303 RFF+Z49::2 DTM+Z25:202612312300?+00:303"
PRODUCT = "SEQ+Z79+{} PIA+5+9991000002082:Z11"
STEP = "SEQ+Z37+{} RFF+Z46:1 CCI+++Z86 CAV+{}"
OBIS = "SEQ+Z02+{} PIA+5+1-1?:{}:SRW"
LOCATED_OBIS = "SEQ+Z02 RFF+Z18:{} PIA+5+1-1?:{}:SRW"
METER = "SEQ+Z03 RFF+Z14:{} CCI+++E13"
ZONES = "PGI+Z01 LIN+1++1-08-2-05315000-01-1:Z09 PRI+CAL:1 RNG+10+KWH:0:100"


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


@pytest.fixture(scope="module")
def texts(library):
    """Those that are shipped, by the keys of `HEADS`."""
    by_day = {day: shipped_conditions(library, day) for day in (APRIL, OCTOBER)}
    found = {}
    for kind in HEADS:
        ahb, _blank, is_of_april = kind.partition(" ")
        conditions = by_day[APRIL if is_of_april else OCTOBER].items()
        found[kind] = {number: text for (name, number), text in conditions if name == ahb}
    return found


def truth(library, conditions, kind, key, body):
    """`>` marks the segment that is judged, and `>2380>` a field of it."""
    head = HEADS[kind].format(
        date="DTM+137:202612011000?+00:303", parties="NAD+MS+9900000000003::293 NAD+MR+1::293"
    )
    words = f"UNH+1+{head} {body}".split()
    at = next(n for n, word in enumerate(words) if word[0] == ">")
    element = words[at].split(">")[-2]
    text = "".join(f"{word.rpartition('>')[2]}'" for word in words) + "UNT+1+1'"
    [message] = Document.from_text(text, library).analysis.messages
    use_case, spec = UseCase("", "", "", None, conditions, {}), message.placement.entry(at)[0]
    entry = spec if element else spec.unit
    site = Guidance(message, use_case, at).site(entry, element and spec.find(element))
    view = use_case_check.view(message)
    view.troubled.clear()  # These messages are only fragments.
    return Judge(view, use_case, {}).truth(str(key), site)


CASES = {
    "UTILMD-Strom": [
        (22, f"{TWO} >1050>SEQ+Z01+{{2|3}}"),
        (28, "STS+E01++{A04:E_0052|A03:E_0052} >SEQ+Z01"),
        (32, "SEQ+Z78 RFF+Z31:9 {SEQ+Z78 RFF+Z31:9|} >SEQ+Z58"),
        (41, f"{PRODUCT.format(1)} {PRODUCT.format(2)} >1050>SEQ+ZH0+{{2|3}}"),
        (
            62,
            ">SEQ+Z45+1 PIA+Z02+1-08-3:Z09 QTY+Z16:1 QTY+Z34:1 SEQ+Z45+{1|2} "
            "PIA+Z02+1-08-4-001:Z09",
        ),
        (67, ">SEQ+Z79+1 CCI+Z66 CAV+ZH9:::{9991000002115|9991000002933}"),
        (87, ">2380>DTM+157:{202611302300|202612012300}?+00:303"),
        (89, "SEQ+Z01+1 CCI+++ZA6 CAV+E14 SEQ+Z01+2 CCI+++ZA6 CAV+E02 >SEQ+Z38+{1|2}"),
        (90, ">SEQ+Z01 CCI+++ZA6 CAV+E14 CAV+{E02|Z36}"),
        (97, ">SEQ+Z79+1 CCI+Z66 CAV+ZH9:::{9991000002420|9991000002933}"),
        (108, ">SEQ+Z45+1 PIA+Z02+{1-08-5|1-08-6}-001:Z09"),
        (114, "SEQ+Z01 CCI+++E03 CAV+{E06|E05} >7111>CAV+E09"),
        (117, "SEQ+Z01 RFF+Z18:1 CCI+++ZA6 CAV+E14 >SEQ+Z02 RFF+Z18:{1|2} PIA+5+1:SRW"),
        (123, ">SEQ+Z20 RFF+MG:A PIA+5+1:SRW SEQ+Z20 RFF+MG:{A|B} PIA+5+1:SRW"),
        (126, f"{ONE} >1156>RFF+Z53::{{2|3}}"),
        (129, "LOC+Z16+1 >3225>LOC+Z16+{1|2}"),
        (131, "RFF+Z49::1 >2380>DTM+Z25:{202612012300|202612022300}?+00:303"),
        (132, "RFF+Z49::1 >2380>DTM+Z25:{202612012300|202611302300}?+00:303"),
        (
            149,
            ">SEQ+Z45+1 PIA+Z02+1-02-0-017:Z09 QTY+Z16:1 QTY+Z34:1 SEQ+Z45+{1|2} "
            "PIA+Z02+1-02-0-018:Z09",
        ),
        (175, ">SEQ+Z58 RFF+Z33:9:1 SEQ+Z58 RFF+Z33:9:{1|2}"),
        (242, "SEQ+Z78+1 RFF+Z31:9 SEQ+Z78+{1|2} RFF+Z31:9 >SEQ+Z58+1"),
        (254, "SEQ+Z23 >7140>PIA+5+{AUA|AUB}:Z08"),
        (282, "SEQ+Z45 >7140>PIA+Z02+1-08-4-{003|005}:Z09"),
        (285, "SEQ+Z45 >7140>PIA+Z02+1-08-3-{05315000|001}:Z09"),
        (306, "LOC+Z22+1:::{1|2} >SEQ+Z58+1"),
        (317, "DTM+92:202611302300?+00:303 >2380>DTM+158:{202611302300|202612312300}?+00:303"),
        (360, ">9013>STS+E01++{A51|A50}:E_0623"),
        (375, "{LOC+Z15+1|LOC+Z16+1} >SEQ+Z22"),
        (393, "SEQ+Z45 >7140>PIA+Z02+{1-08-4-003|1-08-4}:Z09"),
        (
            401,
            f"{ONE} DTM+Z26:202612312300?+00:303 RFF+Z49::2 "
            f">2380>DTM+Z25:{{202612312300|202701312300}}?+00:303",
        ),
        (402, ">SEQ+Z20 PIA+5+1-1?:{1.8.0|1.29.0}:SRW"),
        (441, "SEQ+Z03 {|RFF+Z14:G} CCI+++E13 CAV+Z30:::A SEQ+Z20 >1154>RFF+MG:A"),
        (471, "{>|}RFF+Z49::1 {|>}RFF+Z49::2"),
        (2002, f"{PRODUCT.format(1)} {PRODUCT.format('{1|2}')} >SEQ+ZH0+1"),
        (2004, f"{TWO} >SEQ+Z01+1 {{SEQ+Z01+2|}}"),
        (2008, "SEQ+Z01+1 CCI+++ZA6 CAV+E14 SEQ+Z01+2 CCI+++ZA6 CAV+{E02|E14} >SEQ+Z38+1"),
        (2012, ">SEQ+Z01+1 SEQ+Z01+2 SEQ+Z98 {|SEQ+Z98}"),
        (2061, ">LOC+Z16+1 {|LOC+Z16+2}"),
        (2287, "SEQ+Z03 {|SEQ+Z03} >SEQ+Z20"),
        (2309, "LOC+Z17+A LOC+Z17+{A|B} >SEQ+Z18"),
        (2317, "SEQ+Z04 >RFF+MG:1 {RFF+MG:2|} CCI+++Z25 CAV+MIW"),
        (42, "SEQ+ZH0+1 >CCI+Z65+++Z01 {SEQ+ZH0+2 CCI+Z65+++Z01|}"),
        (68, "SEQ+ZH0+1 >CCI+Z65+++Z01 SEQ+ZH0+2 CCI+Z65+++Z01 {SEQ+ZH0+3 CCI+Z65+++Z01|}"),
        (146, ">STS+7++{ZAO|ZX2}+ZW3"),
        (192, ">STS+7++E01+{ZAP|ZW3}"),
        (271, ">RFF+Z50:{1|2} SEQ+Z01 RFF+Z18:1 CCI+++Z83 CAV+Z53"),
        (352, ">STS+E01++{A06|A07}:E_0614"),
        (365, ">STS+E01++A04:{E_0049|E_0014}"),
        (479, ">STS+7++E01+{ZW3|ZW4}"),
        (2236, "SEQ+ZF3 >7037>CCI+Z01++Z82 SEQ+ZF3 CCI+Z01++{Z81|Z82}"),
        (
            2350,
            f"{METER.format('G')} {METER.format('{H|G}')} >SEQ+Z20 RFF+Z14:G PIA+5+1:SRW "
            "SEQ+Z13 CCI+++Z75 CAV+Z30:::G",
        ),
    ],
    "UTILMD-Strom April": [
        (20, f"SEQ+Z01 RFF+Z18:1 CCI+Z30++Z07 >{LOCATED_OBIS.format('{1|2}', '1.9.0')}"),
        (396, ">SEQ+Z02 PIA+5+1-1?:{1.29.0|1.9.0}:SRW"),
        (405, ">" + OBIS.format(1, "{1.9.0|1.29.0}")),
        (406, ">" + OBIS.format(1, "{1.6.0|3.6.0}")),
        (407, ">" + OBIS.format(1, "{5.29.0|2.29.0}")),
        (408, f">{LOCATED_OBIS.format(1, '1.29.0')} {LOCATED_OBIS.format('{1|2}', '1.9.0')}"),
        (411, f">{LOCATED_OBIS.format(1, '1.9.0')} {LOCATED_OBIS.format('{2|1}', '1.29.0')}"),
        (414, f">{OBIS.format(1, '1.29.0')} {OBIS.format('{2|1}', '1.9.0')}"),
        (415, f">{OBIS.format(1, '1.29.0')} {OBIS.format(1, '{2.29.0|2.9.0}')}"),
        (489, f"{TWO} >SEQ+Z01+{{1|2}}"),
        (
            430,
            ">SEQ+Z27 RFF+Z18:1 PIA+5+9991000000078:Z11 "
            "SEQ+Z27 RFF+Z18:{1|2} PIA+5+9991000000078:Z11",
        ),
    ],
    "UTILMD-Gas": [
        (81, ">FTX+ABO++{Z05|Z03}"),
        (202, ">STS+E01++{ZG2|E15}:G_0019"),
        (230, "DTM+92:202706010400?+00:303 DTM+Z21:{0601|0531}:106 >2380>DTM+Z09:2027:602"),
        (230, "DTM+92:202706010400?+00:303 DTM+Z21:04010{7|5}01:104 >2380>DTM+Z09:2027:602"),
        (333, ">IMD++Z36+{Z13|Z12}"),
    ],
    "ORDERS": [
        (163, ">LIN+1+Z27 PIA+5+9991000000078:Z11+:V01:Z16+:V02:Z16+:{V11|V15}:Z16"),
        (171, ">LIN+1+Z16 PIA+5+9991000000143:Z11 IMD++{Z64|Z65}"),
    ],
    "ORDERS April": [
        (35, ">IMD++Z14+{Z06|Z07}"),
        (80, ">LIN+1+Z54 PIA+5+9991000000078:Z11 LIN+2+Z54 PIA+5+99910000000{44|78}:Z11"),
    ],
    "INVOIC April": [(57, "DTM+156:{2022|2023}12312300?+00:303 >IMD++JVR")],
    "INSRPT": [(495, ">2380>DTM+163:{20261201|20261202}:102")],
    "REQOTE": [(52, "NAD+MS+1::293 CTA+IC+:A >COM+1:{TE|EM}")],
    "UTILTS": [
        (8, f"{STEP.format(1, 'Z69')} SEQ+Z37+2 RFF+Z46:1 >1154>RFF+Z23:{{1|3}}"),
        (11, f"{STEP.format(1, '{Z70|Z82}')} SEQ+Z37+1 RFF+Z46:1 CCI+++Z86 >7111>CAV+Z69"),
        (13, f"{STEP.format('{1|2}', 'Z80')} SEQ+Z37+1 RFF+Z46:1 CCI+++Z86 >7111>CAV+Z81"),
        (27, "SEQ+Z42 CCI+Z39++A >CAV+ZD4:::{Z26|Z25}"),
        (30, "DTM+Z34:202512312300?+00:303 >2380>DTM+Z35:{2026|2027}12312300?+00:303"),
        (44, "SEQ+Z42 CCI+Z39++A SEQ+Z42 >7037>CCI+Z39++{B|A}"),
    ],
    "INVOIC": [
        (20, "PYT+3 >2380>DTM+265:202612012300?+00:303 UNS+S MOA+77:1 MOA+9:{0|-1}"),
        # The tenth working day after Tuesday, 1 December 2026, is the 15th.
        (24, "PYT+3 >2380>DTM+265:{202612142300|202612132300}?+00:303"),
        (25, "PYT+3 >2380>DTM+265:{202612152300|202612162300}?+00:303"),
        (90, ">2380>DTM+156:202612{30|31}2300?+00:303"),
        (36, "DTM+156:{201911302300|201911292300}?+00:303 >IMD++JVR"),
    ],
    "REMADV": [(3, "DOC+389+1 MOA+9:10.50 >5004>MOA+12:{-10.5|10.5}")],
    "PRICAT": [
        (10, "PGI+Z01 >LIN+1++1-08-2-05315000-01-1:Z09 LIN+2++1-08-2-05315000-{01|02}-2:Z09"),
        (72, f"{ZONES} LIN+2++1-08-2-05315000-01-2:Z09 PRI+CAL:1 >6162>RNG+10+KWH:{{100|101}}"),
    ],
    "MSCONS": [
        (2, ">QTY+220:1 DTM+163:202609302200?+00:303 DTM+164:{202610312300|202610302300}?+00:303"),
        # The clocks go back in this night, so that its day has 25 hours.
        (
            130,
            "QTY+220:1 DTM+9:202610242200?+00:303 >2380>DTM+7:{202610252230|202610252300}?+00:303",
        ),
        (135, "QTY+220:1 >2380>DTM+9:{20261201|20261202}:102"),
        (45, "PIA+5+7-0?:99.41.{16|17}:SRW >QTY+220:1"),
        (2002, ">LIN+2 LIN+3 {|LIN+4}"),
        (149, "QTY+220:1 >DTM+{163|7}:202610242200?+00:303"),
    ],
    "IFTSTA": [(99, ">9013>STS+Z38+Z13+{A01|A02}:E_0487")],
    "ORDRSP": [(18, ">4465>AJT+{A50|A51}+E_0623"), (56, ">AJT+A02+E_054{8|9}")],
}


@pytest.mark.parametrize(
    ("kind", "key", "body"),
    [pytest.param(kind, *case, id=f"{kind} {case[0]}") for kind in CASES for case in CASES[kind]],
)
def test_a_form_is_true_and_false(library, texts, kind, key, body):
    bodies = (re.sub(r"\{([^|]*)\|([^}]*)\}", rf"\{side}", body) for side in (1, 2))
    assert [truth(library, texts[kind], kind, key, body) for body in bodies] == [True, False]


@pytest.mark.parametrize(("word", "count"), [("sieben", 7), ("neun", 9), ("zwölf", 12)])
def test_number_words(library, word, count):
    conditions = {"2001": f"Segmentgruppe ist bis zu {word}mal je SG4 IDE anzugeben"}
    truths = [
        truth(library, conditions, "UTILMD-Strom", 2001, ">" + "LOC+Z17+A " * n)
        for n in (count, count + 1)
    ]
    assert truths == [True, False]


def test_a_code_of_a_later_element_is_not_taken_for_the_qualifier(library):
    conditions = {"1": "Wenn SG15 STS+Z30 vorhanden"}
    assert truth(library, conditions, "IFTSTA", 1, ">STS+Z27+Z30") is False


def test_the_name_of_a_certificates_issuer_is_no_format_error(library):
    conditions = {"967": "Format: Zertifikatskörper gemäß X509.1"}
    values = ("MIIB/z==", "C=DE,O=Muster.CA", "kein_Körper")
    found = [
        truth(library, conditions, "UTILMD-Strom", 967, f">4440>FTX+ACB+++{v}") for v in values
    ]
    assert found == [True, True, None]
