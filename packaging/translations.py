"""Brings the German catalogue up to date with the source, and compiles it.

Run it after changing any text, fill in what it lists as untranslated, and run it again.
"""

import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
GERMAN = ROOT / "resources" / "translations" / "de" / "LC_MESSAGES" / "edieditor.po"


def main() -> int:
    template = Catalog()
    for _file, _line, text, _comments, _context in extract_from_dir(
        ROOT / "edieditor", keywords=DEFAULT_KEYWORDS
    ):
        template.add(text)
    with GERMAN.open("rb") as stream:
        german = read_po(stream, locale="de")
    german.update(template, no_fuzzy_matching=True, update_creation_date=False)
    with GERMAN.open("wb") as stream:
        write_po(stream, german, width=100, sort_output=True, ignore_obsolete=True)
    with GERMAN.with_suffix(".mo").open("wb") as stream:
        write_mo(stream, german)
    untranslated = [m.id for m in german if m.id and not all(m.string or [""])]
    for original in untranslated:
        print(original)
    return 1 if untranslated else 0


if __name__ == "__main__":
    sys.exit(main())
