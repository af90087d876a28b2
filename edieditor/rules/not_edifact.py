"""Says what a file without any segment seems to be."""

import re

from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, Fault, Rule

NOT_EDIFACT = Rule("not-edifact", ERROR, N_("The file holds no UNA, UNB, UNH or other segment."))

_SIGNS = [
    (r"[\s\x00\x1a]*\Z", N_("The file is empty.")),
    (r"\s*%PDF", N_("This is no EDIFACT: it seems to be a PDF document.")),
    (r"PK[\x03\x05]", N_("This is no EDIFACT: it seems to be a ZIP archive or an Office file.")),
    (r"\x1f.\x08", N_("This is no EDIFACT: it seems to be a damaged gzip file.")),
    (r"ÐÏ\x11à", N_("This is no EDIFACT: it seems to be an Outlook or Office file.")),
    (r".PNG|ÿØÿ|GIF8", N_("This is no EDIFACT: it seems to be a picture.")),
    (r"(?i)\s*<(?:!doctype html|html)", N_("This is no EDIFACT: it seems to be an HTML page.")),
    (r"\s*<[?!\w]", N_("This is no EDIFACT: it seems to be XML.")),
    (r"\s*[{\[]\s*[\"{]", N_("This is no EDIFACT: it seems to be JSON.")),
    (r"\s*ISA\W", N_("This is no EDIFACT: it seems to be ANSI X12.")),
    (
        r"(?i)0[\x80-\x84€‚ƒ„]|-----BEGIN|[\s\S]*pkcs7-mime",
        N_("This is no EDIFACT: it seems to be encrypted or signed."),
    ),
    (r"[\s\S]*[\x00-\x08]", N_("This is no EDIFACT: it seems to be binary data.")),
    (r"(?:.*[;\t].*\r?\n){2}", N_("This is no EDIFACT: it seems to be a table (CSV).")),
]


def describe(text: str) -> Fault:
    head = text[:2000] if text[:2000].strip() else text.strip()[:2000]
    other = N_("This is no EDIFACT: it seems to be plain text, with no UNA, UNB or UNH in it.")
    return NOT_EDIFACT.fault(_(next((m for sign, m in _SIGNS if re.match(sign, head)), other)))
