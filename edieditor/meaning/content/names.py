"""Labels and names of codes that a clerk can read without knowing a segment's name."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from edieditor.guides.model import Field, in_language, letters
from edieditor.i18n import N_, _
from edieditor.rules.context import Subject

_PLAIN_NAMES = {
    "BGM": (("Beginn der Nachricht",), N_("Document number")),
    "CNI": (("Sendungsdaten",), N_("Transaction")),
    "CUX": (("Währungsangaben",), N_("Currency")),
    "DLI": (("Identifikation der Zeile", "Dokumentenzeile"), N_("Position")),
    "DOC": (("Dokument",), N_("Document")),
    "DTM": (("Datum/Uhrzeit",), N_("Date")),
    "EQD": (("Einzelheiten zu Equipment",), N_("Transaction")),
    "FTX": (("Freier Text", "Allgemeine Information"), N_("Remark")),
    "GID": (("Sendungspositionseinzelheiten",), N_("Position")),
    "IMD": (("Produkt-/Leistungsbeschreibung",), N_("Description")),
    "LIN": (("Positionsdaten", "lfd. Position"), N_("Position")),
    "LOC": (("Identifikationsangabe", "Ortsangabe"), N_("Location")),
    "NAD": (("Name und Anschrift", "Name und Adresse"), N_("Party")),
    "PIA": (("Produktidentifikation", "Zusätzliche Produktidentifikation"), N_("Product")),
    "PRI": (("Preisangabe",), N_("Price")),
    "QTY": (("Mengenangabe",), N_("Quantity")),
    "RFF": (("Referenzangabe",), N_("Reference")),
}
"""By tag: how the names begin that only say what sort of segment it is, and a plain word."""
_REFERENCE = re.compile(r"Referenz auf (?:(?:die )?ID (?:der|einer) |die |eine )([A-ZÄÖÜ][\w-]+)")
_REMARK = re.compile(
    r" (?=Marktlokation (?:entnimmt|liefert|speist) |Abschluss eines direkten |-->)"
)
"""Where a guide's remark on a code begins, which some extractions append to its name."""
_ACTION = "1229"
"""The UN's "action", in which BDEW says what kind of position it is."""
_LONGEST_LABEL = 50
_ALIKE = 0.85


def plain_word(tag: str, name: str) -> str:
    """For a name that only says what sort of segment it is. Empty for any other."""
    beginnings, word = _PLAIN_NAMES.get(tag, ((), ""))
    return _(word) if name.startswith(beginnings) else ""


def shortened(label: str) -> str:
    """A label such as "Referenz auf die ID der Marktlokation" only has to name the thing."""
    match = _REFERENCE.fullmatch(label)
    return match[1] if match else label


def without_remark(meaning: str) -> str:
    return _REMARK.split(meaning, maxsplit=1)[0]


def of_field(subject: Subject, field: Field) -> str:
    """What the guide says that it holds here, or else what the field is in any segment."""
    if field.id == _ACTION:
        return _("Kind")
    said = "" if field.codes else in_language(field.help)
    is_a_name = 0 < len(said) <= _LONGEST_LABEL and not re.search(r"[.:\n]", said)
    return said if is_a_name else subject.label(field)


@lru_cache(maxsize=2048)
def adds_nothing(text: str, label: str) -> bool:
    """Whether the text only repeats the label, perhaps in another grammatical form."""
    said, named = letters(text), letters(label)
    return said in named or SequenceMatcher(None, said, named).ratio() > _ALIKE
