"""The project's own tables as code lists, for what has not been imported."""

import json
from functools import cache

from edieditor.guides.code_lists import (
    ARTICLES,
    OBIS,
    PROPERTIES,
    UNIT_COLUMN,
    CodeList,
    Listing,
)
from edieditor.guides.schema import Json
from edieditor.i18n import N_, _, language
from edieditor.locations import resource
from edieditor.values import obis
from edieditor.values.code_tables import Row, name_of, table

_WORDED_UNITS = (
    N_("piece"),
    N_("€/day"),
    N_("€/(kW·day)"),
    N_("€/order"),
    N_("€/occasion"),
    N_("€/transaction"),
)


class _Articles(CodeList):
    def name(self, code: str) -> str:
        """A concession fee also gets the municipality, customers and zone that its ID holds."""
        rows = self.rows_of(code)
        if not rows:
            return ""
        parts = dict(zip(rows[0].code.split("-"), code.split("-"), strict=True))
        customers = table("customer-groups").get(parts["KG"]) if "KG" in parts else None
        details = (
            _("municipality {key}").format(key=parts["AGS"]) if "AGS" in parts else "",
            name_of(customers) if customers else "",
            _("zone {number}").format(number=parts["Z"]) if "Z" in parts else "",
        )
        return ", ".join(filter(None, (rows[0].name, *details)))


class _ObisCodes(CodeList):
    def rows_of(self, code: str) -> list[Listing]:
        row = obis.row_of(code)
        return self._by_code[row["code"]] if row else []

    def name(self, code: str) -> str:
        return obis.name(code)


@cache
def _index() -> Json:
    index: Json = json.loads(resource("code-lists", "lists.json").read_bytes())
    return index


def editions() -> list[tuple[str, str]]:
    """The title and the edition of each list that the tables follow."""
    return list(dict.fromkeys((about["title"], about["edition"]) for about in _index().values()))


def get(kind: str) -> CodeList | None:
    """With the names in the interface's language."""
    return _built(kind, language()) if kind in _index() else None


@cache
def _built(kind: str, _language: str) -> CodeList:
    about = _index()[kind]
    rows = [_listing(row) for name in about["tables"] for row in table(name).values()]
    note = _("This program's summary of BDEW's code list, edition {edition}")
    make = {ARTICLES: _Articles, OBIS: _ObisCodes}.get(kind, CodeList)
    return make(about.get("chapters", {}), rows, note=note.format(edition=about["edition"]))


def _listing(row: Row) -> Listing:
    """The columns that conditions cite have BDEW's titles, and so begin with a capital."""
    columns = {title: cell for title, cell in row.items() if title[0].isupper()}
    columns["Bezeichnung"] = row["de"]
    if unit := row.get("unit"):
        columns[UNIT_COLUMN] = _(unit) if unit in _WORDED_UNITS else unit
    if "Wertedetails" in row:
        columns[PROPERTIES] = " ".join(
            f"{code} {name_of(property_row)}"
            for code, property_row in table("product-properties").items()
            if property_row["product"] == row["code"]
        )
    return Listing(row["code"], name_of(row), row.get("chapter", ""), columns)
