"""What the common OBIS codes measure. The names are German, like those of the guides."""

import re

_CODE = re.compile(r"([0-9]+)-[0-9]+:([0-9]+)\.([0-9]+)\.([0-9]+)")
_ELECTRICITY, _GAS = "1", "7"

_QUANTITIES = {
    "1": "Wirk{} Bezug",
    "2": "Wirk{} Lieferung",
    "3": "Blind{} positiv",
    "4": "Blind{} negativ",
    "5": "Blind{} QI",
    "6": "Blind{} QII",
    "7": "Blind{} QIII",
    "8": "Blind{} QIV",
}
_MAXIMUM, _READING, _ERROR_REGISTER = "6", "8", "63"
_KINDS = {_MAXIMUM: "Maximum", _READING: "Zählerstand", "9": "Vorschub", "29": "Lastgang"}
# A pattern for the part after the colon, the name, the unit, and whether values add up.
_OF_GAS = (
    (r"[36]\.0\.0", "Betriebsvolumen, Zählerstand", "m³", False),
    (r"[36]\.21\.0", "Betriebsvolumen, Zählerstandsdifferenz", "m³", True),
    (r"1[36]\.2\.0", "Normvolumen, Zählerstand", "m³", False),
    (r"3[36]\.86\.0", "Energiewert", "kWh", True),
    (r"99\.33\.17", "Lastgang Ausspeisung", "kWh", True),
    (r"99\.36\.17", "Lastgang Einspeisung", "kWh", True),
    (r"52\.0\.\d+", "Zustandszahl", "", False),
    (r"54\.0\.\d+", "Brennwert", "kWh/m³", False),
    (r"70\.\d+\.\d+", "Gasbeschaffenheit", "", False),
)


def _known(code: str) -> tuple[str, str, bool]:
    match = _CODE.fullmatch(code)
    medium, quantity, kind, tariff = match.groups() if match else ("",) * 4
    if medium == _ELECTRICITY and quantity in _QUANTITIES and kind in _KINDS:
        name = _QUANTITIES[quantity].format("leistung" if kind == _MAXIMUM else "arbeit")
        register = {"0": "", _ERROR_REGISTER: " Fehlerregister"}.get(tariff, f" Tarif {tariff}")
        unit = ("kW" if name.startswith("Wirk") else "kvar") + "h" * (kind != _MAXIMUM)
        return f"{name}, {_KINDS[kind]}{register}", unit, kind not in (_MAXIMUM, _READING)
    for pattern, name, unit, is_summable in _OF_GAS if medium == _GAS else ():
        if re.fullmatch(pattern, code.partition(":")[2]):
            return f"Gas, {name}", unit, is_summable
    return "", "", True


def name(code: str) -> str:
    return _known(code)[0]


def unit(code: str) -> str:
    """For a quantity that states none."""
    return _known(code)[1]


def adds_up(code: str) -> bool:
    return _known(code)[2]
