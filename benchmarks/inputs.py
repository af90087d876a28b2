"""The large files of the benchmarks, in today's formats."""

import os
import random
import re
from pathlib import Path

from edieditor.document.document import Document
from edieditor.library.library import Library
from tests.support import market, profiles

CORPUS = Path(os.environ.get("EDIEDITOR_CORPUS", "../shared"), "bdew")


def prepare(folder):
    """Sets EDIEDITOR_HOME, and returns the files by name. `small` is a tenth of `large`."""
    os.environ["EDIEDITOR_HOME"] = str(folder)
    # As after an install, child processes find the modules compiled.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
    library = Library()
    texts = {"tiny": market.registrations(library, 2)}
    for size, scale in (("small", 1), ("large", 10)):
        months = market.in_todays_version(profiles.months(12 * scale))
        texts[f"MSCONS {size}"] = meter_values = market.with_substitute_values(months, every=30)
        texts[f"UTILMD {size}"] = market.registrations(library, 500 * scale)
        texts[f"INVOIC {size}"] = market.invoices(200 * scale)
        faulty = meter_values.replace(":303", "x:303")
        texts[f"faulty {size}"] = faulty.replace("QTY+220:", "QTY+220:x").replace(
            "QTY+67:", "QTY+67:x"
        )
    for name, text in texts.items():
        (folder / name).write_bytes(text.replace("\n", "").encode("latin-1"))
    return {name: folder / name for name in texts}


def mixed_folder(folder, copies=100):
    """The corpus' messages that have an AHB, each many times with other numbers, shuffled."""
    library, chance, texts = Library(), random.Random(1), []
    for path in sorted(CORPUS.with_name("messages").glob("*/*.edi")):
        messages = Document.open(path, library).analysis.messages
        if messages and all(message.checked == "ahb" for message in messages):
            texts.append(path.read_bytes().decode("latin-1"))
    texts *= copies
    chance.shuffle(texts)
    folder.mkdir()
    for number, text in enumerate(texts):
        (folder / f"{number:05}.edi").write_bytes(
            _with_other_numbers(text, number).encode("latin-1")
        )
    return folder


def _with_other_numbers(text, number):
    """References, document numbers, locations and quantities differ from copy to copy."""
    heads = r"UNB(?:\+[^+']*){4}\+|UNH\+|BGM\+\w+\+|IDE\+24\+|RFF\+(?:TN|ON|ACW|AGI):"
    for reference in sorted(set(re.findall(rf"(?:{heads})([\w-]{{5,}})", text))):
        other = f"{reference[:-5]}{number:05}"
        text = re.sub(rf"(?<=[+:]){re.escape(reference)}(?=[+:'])", other, text)
    text = re.sub(r"(?<=\+)[1-9]\d{10}(?=['+:])", market.numbered_location(number), text)
    return re.sub(r"(QTY\+\w+:)[1-9]\d*", rf"\g<1>{number % 997 + 1}", text)
