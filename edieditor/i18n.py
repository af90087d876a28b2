"""Translation with gettext, so that code without Qt is translated too."""

import ctypes
import gettext
import locale
import os
import sys
from decimal import Decimal

from edieditor.locations import resource

LANGUAGES = {"de": "Deutsch", "en": "English"}

_language = "en"
_catalogue = gettext.NullTranslations()


def system_language() -> str:
    """The language of the user's desktop or shell if we have it, otherwise English."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "de" if value.lower().startswith("de") else "en"
    if sys.platform == "win32":
        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    else:
        name = locale.getlocale()[0] or ""
    return "de" if name.lower().startswith("de") else "en"


def set_language(code: str) -> None:
    """Switch to `code`. Any other value than those of `LANGUAGES` follows the system."""
    global _language, _catalogue
    _language = code if code in LANGUAGES else system_language()
    _catalogue = gettext.translation(
        "edieditor", resource("translations"), [_language], fallback=True
    )


def language() -> str:
    return _language


def _(text: str) -> str:
    return _catalogue.gettext(text)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Mark `text` for the catalogue. It is translated later, where it is shown."""
    return text


def printable(value: str, limit: int = 80) -> str:
    """A value from a message, cut to `limit`, with control characters made visible."""
    if len(value) > limit:
        value = value[: limit - 1] + "…"
    if value.isprintable():
        return value
    return "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in value)


def quoted(value: str, limit: int = 80) -> str:
    return _("“{value}”").format(value=printable(value, limit))


def counted(number: int) -> str:
    """A count with the language's thousands separator."""
    return f"{number:,}".replace(",", "." if _language == "de" else ",")


def figure(number: Decimal, decimals: int = 0, *, grouped: bool = True) -> str:
    """In the language's format, with all its decimals and at least so many."""
    whole, _point, fraction = format(number, ",f" if grouped else "f").partition(".")
    text = ".".join(filter(None, (whole, fraction.ljust(decimals, "0"))))
    return text.translate(str.maketrans(",.", ".,")) if _language == "de" else text
