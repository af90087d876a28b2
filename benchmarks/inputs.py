"""The large files of the benchmarks, and a home that has their guide."""

import gzip
import json
import os
from datetime import timedelta
from pathlib import Path

from edieditor.guides.store import Store
from edieditor.importers.importing import import_document
from tests.support import profiles
from tests.support.handbooks import nested_ahb
from tests.support.samples import large_orders

CORPUS = Path(os.environ.get("EDIEDITOR_CORPUS", "../shared"), "bdew")


def prepare(folder):
    """Sets EDIEDITOR_HOME, and returns the files by name. `small` is a tenth of `large`."""
    os.environ["EDIEDITOR_HOME"] = str(folder)
    # As after an install, child processes find the modules compiled.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
    guide = CORPUS / "mig" / "MSCONS-2.4c.pdf"
    import_document(guide.read_bytes(), guide.name, Store(folder / "guides"), lambda _share: None)
    start = profiles.midnight(2025, 1, 1)
    hours = profiles.interchange(profiles.message(start, start + timedelta(hours=3)))
    texts = {"tiny": large_orders(6), "MSCONS tiny": hours}
    for size, scale in (("small", 1), ("large", 10)):
        meter_values = texts[f"MSCONS {size}"] = profiles.months(12 * scale).replace("\n", "")
        texts[f"ORDERS {size}"] = large_orders(20_000 * scale)
        texts[f"faulty {size}"] = meter_values.replace("QTY+220:", "QTY+220:x").replace(
            "+00:303", "+0x:303"
        )
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode("latin-1"))
    (folder / "gzip large").write_bytes(gzip.compress((folder / "MSCONS large").read_bytes(), 6))
    return {name: folder / name for name in (*texts, "gzip large")}


def add_use_cases(folder):
    lines = json.loads((CORPUS / "second-reading/ahb-FV2604/13025.json").read_bytes())["lines"]
    data = nested_ahb("MSCONS", {"13025": lines})
    import_document(data, "ahb.docx", Store(folder / "guides"), lambda _share: None)
