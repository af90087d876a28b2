"""What the OBIS codes of electricity and gas measure, and the media of Redispatch."""

import re

from edieditor.i18n import _
from edieditor.values.code_tables import Row, name_of, table

_CODE = re.compile(r"([17])-([0-9]{1,2}):([0-9]{1,2}\.[0-9]{1,2})\.([0-9]{1,3})")
_ERROR_REGISTER = "63"
_MEANS = ("16", "20", "22")
"""Of an hour, a day and a month. The table has `ee` for them."""
_SUMMABLE_UNITS = {"KWH", "MWH", "K3", "MTQ"}
"""Codes in QTY. Most series state no unit, and have that of their OBIS code."""


def row_of(code: str) -> Row | None:
    """The table has `b` for any channel, and `e` for any tariff."""
    rows, match = table("obis"), _CODE.fullmatch(code)
    if match is None:
        return rows.get(code) if code.isalpha() else None
    medium, channel, measure, last = match.groups()
    endings = (last, "e", "ee") if last in _MEANS else (last, "e")
    keys = (f"{medium}-{b}:{measure}.{ending}" for b in (channel, "b") for ending in endings)
    return next((rows[key] for key in keys if key in rows), None)


def name(code: str) -> str:
    row = row_of(code)
    if row is None:
        return ""
    tariff = code.rpartition(".")[2] if row["code"].endswith(".e") else "0"
    if tariff == _ERROR_REGISTER:
        return _("{name}, error register").format(name=name_of(row))
    if tariff != "0":
        return _("{name}, rate {number}").format(name=name_of(row), number=tariff)
    return name_of(row)


def unit(code: str) -> str:
    """For a quantity that states none."""
    return (row_of(code) or {}).get("unit", "")


def is_gas(code: str) -> bool:
    return code.startswith("7-")


def adds_up(code: str, *unit_codes: str) -> bool:
    """Only if that is known. A sum of readings, of powers or of mixed units means nothing."""
    row, stated = row_of(code), set(unit_codes) - {""}
    is_one_amount = len(stated) <= 1 and stated <= _SUMMABLE_UNITS
    return row is not None and row["adds up"] == "yes" and is_one_amount
