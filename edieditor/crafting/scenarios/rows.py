"""The table with a row for each location, and the names of its columns."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from edieditor.crafting.scenarios import catalogue
from edieditor.crafting.scenarios.catalogue import Scenario
from edieditor.crafting.world import names
from edieditor.crafting.world.names import UnfitBusinessValue
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, language, quoted
from edieditor.tables.headed import HeadedTable
from edieditor.tables.reading import Row

FAULT, REJECT = "fault", "reject"
_LAST_NAME, _FIRST_NAME, _HOUSE_NUMBER = "last_name", "first_name", "house_number"
_WHOLE_OF = {_LAST_NAME: "customer", _FIRST_NAME: "customer", _HOUSE_NUMBER: "street"}
_GERMAN = {
    FAULT: "Fehler",
    REJECT: "Ablehnung",
    _FIRST_NAME: "Vorname",
    _HOUSE_NUMBER: "Hausnummer",
}

_SPELLINGS = {
    FAULT: "fault fehler",
    REJECT: "reject ablehnung antwortcode",
    _LAST_NAME: "last-name name nachname",
    _FIRST_NAME: "first-name vorname",
    _HOUSE_NUMBER: "house-number hausnummer hausnr hausnr.",
    "location": "malo-id marktlokations-id",
    "meter_location": "melo-id messlokations-id",
    "start": "lieferbeginn von sperrtermin",
    "end": "lieferende bis kuendigungstermin",
    "meter": "zaehlernummer",
    "postcode": "postleitzahl",
    "consumption": "verbrauch",
    "LF": "lf lfn lieferant",
    "LFA": "lfa altlieferant",
    "NB": "nb netzbetreiber",
    "MSB": "msb msba messstellenbetreiber",
    "MSBN": "msbn neuer-messstellenbetreiber",
}
_KEYS = {
    **{catalogue.plain(name.german): key for key, name in names.NAMES.items()},
    **{spelling: key for key, text in _SPELLINGS.items() for spelling in text.split()},
}


def _columns_of(scenario: Scenario) -> list[str]:
    ending = [FAULT, REJECT] if scenario.faults else [REJECT]
    return ["location", *scenario.takes, *scenario.parties, *ending]


def title_of(key: str) -> str:
    """How a user of the interface's language would name the column."""
    if language() != "de":
        return key
    return names.NAMES[key].german if key in names.NAMES else _GERMAN.get(key, key)


def _known_names(scenario: Scenario) -> str:
    return names.known_names(map(title_of, _columns_of(scenario)))


def _key_of(title: str, scenario: Scenario) -> str:
    """Empty if it is not known. Where no period is billed, a quantity is that of a year."""
    key = _KEYS.get(catalogue.plain(title.replace("_", " "))) or names.key_of(title)
    return "consumption" if key == "quantity" and key not in scenario.takes else key


def _has_place(key: str, scenario: Scenario) -> bool:
    """A fault always counts, so that a scenario without any refuses it and does not ignore it."""
    return _WHOLE_OF.get(key, key) in (*_columns_of(scenario), FAULT)


def _joined(cells: Mapping[str, object]) -> dict[str, object]:
    """A name and a street may come in two columns each."""
    values = dict(cells)
    last_name = values.pop(_LAST_NAME, "") or values.get("customer")
    if first_name := values.pop(_FIRST_NAME, ""):
        if not last_name:
            raise UnfitBusinessValue(_FIRST_NAME, _("The last name is missing."))
        values["customer"] = f"{last_name}, {first_name}"
    elif last_name:
        values["customer"] = last_name
    if house_number := values.pop(_HOUSE_NUMBER, ""):
        if "street" not in values:
            raise UnfitBusinessValue(_HOUSE_NUMBER, _("The street is missing."))
        values["street"] = f"{values['street']} {house_number}"
    return values


def given_for_all(values: Mapping[str, object], scenario: Scenario) -> dict[str, object]:
    """By their keys. Unlike a column, a name that has no place is refused."""
    found = {}
    for name, value in values.items():
        if not _has_place(key := _key_of(name, scenario), scenario):
            text = _("This scenario has no place for {name}.").format(name=quoted(name))
            raise EdiEditorError(f"{text} {_known_names(scenario)}")
        if value not in (None, ""):
            found[key] = value
    return _joined(found)


class LocationTable:
    def __init__(self, path: Path, scenario: Scenario) -> None:
        def key_of(title: str) -> str:
            return _key_of(title, scenario) or title

        def rank(keys: set[str]) -> int:
            return sum(_has_place(key, scenario) for key in keys)

        def refusal(keys: set[str]) -> str:
            text = _("The table's head names no column that this scenario has a place for.")
            return "" if rank(keys) else f"{text} {_known_names(scenario)}"

        self._table = table = HeadedTable(path, key_of, rank, refusal)
        self._used = {key for key in table.columns if _has_place(key, scenario)}
        self.rows, self.notes = table.body, []
        for title, key in zip(table.head.cells, table.columns, strict=True):
            if key and key not in self._used:
                text = (
                    _("The column {name} is not read, since this scenario has no place for it.")
                    if _key_of(title, scenario)
                    else _("The column {name} is not known, and is not read.")
                )
                self.notes.append(text.format(name=quoted(title)))
        if self.notes:
            self.notes.append(_known_names(scenario))
        self.notes += table.notes

    def values(self, row: Row) -> dict[str, object]:
        """By their keys, without empty cells."""
        cells = self._table.cells(row, self._used)
        return _joined({key: cell for key, cell in cells.items() if cell and key in self._used})

    @contextmanager
    def naming(self, row: Row) -> Iterator[None]:
        """A refusal of a value gets its row, and the title of its column."""
        try:
            yield
        except UnfitBusinessValue as error:
            titles = dict(zip(self._table.columns, self._table.head.cells, strict=True))
            titles.setdefault("customer", titles.get(_LAST_NAME, ""))
            title = titles.get(error.name) or title_of(error.name)
            raise row.refusal(error.reason, title) from error
