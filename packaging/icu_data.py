"""Cuts Qt's library of ICU data on Linux from 32 MB to what German and English need.

The library holds one table of named items, described in ICU's `udata.h` and `ucmndata.h`. A new
one is linked from those that stay, with `as` and `ld`.
"""

import re
import struct
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

_HEADER = re.compile(rb"(?s)..\xda\x27.{8}CmnD")
_LOCALE = re.compile(r"(?!root\.)[a-z]{2,3}(?:_\w+)?\.res")
_OURS = re.compile(r"(?:de|en)(?:_DE|_GB|_US|_001)?\.res")
_UNUSED = re.compile(r"(?:brkitr|rbnf|translit|unit)/|.*\.(?:cnv|spp|cfu)$|unames")
"""Qt breaks lines, spells numbers and converts the usual encodings by itself."""
_ALIGNMENT = 16


def _is_kept(name: str) -> bool:
    inner, file = name.partition("/")[2], name.rpartition("/")[2]
    is_foreign = _LOCALE.fullmatch(file) and not _OURS.fullmatch(file) and file != "res_index.res"
    return not (is_foreign or _UNUSED.match(inner))


def _table(library: bytes) -> tuple[bytes, dict[str, bytes]]:
    """The header, and the items but for the last, whose end is not given. It is Zulu."""
    found = _HEADER.search(library)
    if found is None:
        raise SystemExit("Qt's ICU data is not in the known form.")
    start = found.start() + struct.unpack_from("<H", library, found.start())[0]
    [count] = struct.unpack_from("<I", library, start)
    entries = struct.iter_unpack("<II", library[start + 4 : start + 4 + 8 * count])
    items = {}
    for (name_at, data_at), (_next_name, data_end) in pairwise(entries):
        name = library[start + name_at : library.index(0, start + name_at)].decode()
        items[name] = library[start + data_at : start + data_end]
    return library[found.start() : start], items


def _packed(header: bytes, items: dict[str, bytes]) -> bytes:
    names = b"".join(name.encode() + b"\0" for name in items)
    name_at = 4 + 8 * len(items)
    names += bytes(-(name_at + len(names)) % _ALIGNMENT)
    entries, data_at = [], name_at + len(names)
    for name, data in items.items():
        entries.append(struct.pack("<II", name_at, data_at))
        name_at, data_at = name_at + len(name) + 1, data_at + len(data)
    return b"".join([header, struct.pack("<I", len(items)), *entries, names, *items.values()])


def trim(library: Path) -> None:
    """`library` is named as in `libicudata.so.73`."""
    header, items = _table(library.read_bytes())
    symbol = f"icudt{library.suffix[1:]}_dat"
    with tempfile.TemporaryDirectory() as folder:
        kept = {name: data for name, data in items.items() if _is_kept(name)}
        Path(folder, "data").write_bytes(_packed(header, kept))
        source = (
            f".section .rodata\n.balign {_ALIGNMENT}\n.globl {symbol}\n.type {symbol}, %object\n"
            f'{symbol}:\n.incbin "data"\n.size {symbol}, . - {symbol}\n'
        )
        subprocess.run(
            ["as", "--noexecstack", "-o", "data.o"], input=source.encode(), cwd=folder, check=True
        )
        link = ["ld", "-shared", "-soname", library.name, "-o", str(library), "data.o"]
        subprocess.run(link, cwd=folder, check=True)
