"""The large files of the benchmarks, in today's formats."""

import gzip
import os
import re
from pathlib import Path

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
        # The MIG allows this format code and so many decimals, and the AHB does not.
        against = meter_values.replace(":303", ":304")
        texts[f"against the AHB {size}"] = re.sub(r"(QTY\+\d+:\d+\.\d+)", r"\g<1>777", against)
    for name, text in texts.items():
        (folder / name).write_bytes(text.replace("\n", "").encode("latin-1"))
    (folder / "gzip large").write_bytes(gzip.compress((folder / "MSCONS large").read_bytes(), 6))
    return {name: folder / name for name in (*texts, "gzip large")}
