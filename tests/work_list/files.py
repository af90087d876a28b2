"""Messages of a supplier, 9900000000003, and of its grid operator, 9900000000011."""

import json

from edieditor.clearing.folder import Folder
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.steps import completed

SUPPLIER, GRID = "9900000000003", "9900000000011"
REGISTRATION, REFUSAL, INVOICE, LOAD_PROFILE = (
    next(resource("examples", "current").glob(f"*{name}.edi")).read_text("latin-1")
    for name in ("Anmeldung", "Ablehnung", "rechnung", "Lastgang")
)


def sheet(
    name="Netz Musterstadt GmbH",
    version=1,
    valid_from="202501010000",
    mail="{}@netz.example",
    sender=GRID,
    recipient=SUPPLIER,
):
    """A PARTIN. Without a name it is inactive."""
    segments = [
        *("UNH+1+PARTIN:D:20B:UN:1.1", f"BGM+10+P{version}" + ("" if name else "+++11")),
        *("DTM+137:202412010900?+00:303", "RFF+Z13:37001", f"RFF+AGK:::{version}"),
        *(f"DTM+157:{valid_from}?+00:303", f"NAD+MS+{sender}::293", f"NAD+MR+{recipient}::293"),
        "UNS+D",
    ]
    if name:
        segments.append(f"NAD+DDM+++{name}:::::Z02+Netzweg::1+Musterstadt++12345+DE")
        for code, box in (("Z10", "edi"), ("Z13", "wechsel"), ("Z17", "abrechnung")):
            segments += [f"NAD+{code}+++{name}:::::Z02", f"CTA+IC+:Team {box}"]
            segments += ["COM+?+4930123456:TE", f"COM+{mail.format(box)}:EM"]
    head = f"UNB+UNOC:3+{sender}:500+{recipient}:500+241201:0900+P{version}"
    return "'".join([head, *segments, f"UNT+{len(segments) + 1}+1", f"UNZ+1+P{version}", ""])


def written(root, **texts):
    root.mkdir(exist_ok=True)
    for name, text in texts.items():
        (root / f"{name}.edi").write_text(text, "latin-1")
    return root


def read(root, earlier=None):
    folder = Folder(root, Library(), earlier)
    completed(folder.read(None))
    return folder


def case_of(folder, number="V-4711"):
    [case] = [case for case in folder.joined.cases if case.id == number]
    return case


def hits(cli, text, *paths):
    status, out, _err = cli("search", text, *paths, "--json")
    assert status == 0
    return json.loads(out)["hits"]
