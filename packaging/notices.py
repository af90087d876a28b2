"""Writes the notices and licence texts that have to go with a build."""

import json
import os
import platform
import re
import sys
import tomllib
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
NAME = "THIRD-PARTY-NOTICES.txt"
COMMON = ("LGPL-3", "GPL-3", "Apache-2.0")
"""The wheels of Qt and of makotest name these, and lack their texts. Debian has them."""

_LICENCE_FILE = re.compile(r"(?i)licen[cs]e(?!Ref-Qt)|copying|notice|authors")
_HEAD = """\
edieditor contains the software that is listed here, each under its own licence.

Qt, PySide6 and Shiboken are Copyright (C) The Qt Company Ltd. and other contributors. They are
used unchanged under the GNU Lesser General Public License 3, and python-stdnum under version 2.1
or later. Qt's libraries are separate files in the folder _internal, and may be replaced by other
builds. The source of Qt and PySide6 is at https://download.qt.io/official_releases/, and the
software within Qt is listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html.

On Linux, the folder _internal also has small libraries of the system that it was built on, such as
those of XCB and xkbcommon, which are under the MIT licence and others like it. ICU is
Copyright (C) Unicode, Inc., under https://www.unicode.org/license.txt. Of its data, only that for
German and English is there.

The MIGs and AHBs were extracted from BDEW's documents by the mako project. The rights to those
documents lie with BDEW / EDI@Energy.
"""


def distributions() -> list[metadata.Distribution]:
    """The dependencies, and theirs."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    found, waiting = dict[str, metadata.Distribution](), list(project["dependencies"])
    while waiting:
        wanted = Requirement(waiting.pop())
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            distribution = metadata.distribution(wanted.name)
            waiting += [] if distribution.name in found else distribution.requires or []
            found[distribution.name] = distribution
    return [found[name] for name in sorted(found, key=str.lower)]


def _of(distribution: metadata.Distribution) -> Iterator[str]:
    keys = ("License-Expression", "License", "Author", "Author-email", "Home-page", "Project-URL")
    yield "\n".join(
        f"{key}: {text}" for key in keys for text in distribution.metadata.get_all(key) or ()
    )
    for file in distribution.files or ():
        path = Path(str(distribution.locate_file(file)))
        if ".dist-info/" in file.as_posix() and _LICENCE_FILE.search(file.as_posix()):
            yield f"--- {file.name}\n\n{path.read_text('utf-8', 'replace')}"
        elif file.name.endswith(".cyclonedx.json"):
            yield "\n".join(["--- Compiled into it:", *_components(path)])


def _components(path: Path) -> Iterator[str]:
    for part in json.loads(path.read_bytes()).get("components", ()):
        terms = (
            licence.get("expression") or licence["license"].get("id", "")
            for licence in part.get("licenses", ())
        )
        yield " ".join((part["name"], part.get("version", ""), *terms, part.get("author", "")))


def _sections() -> Iterator[tuple[str, str]]:
    for distribution in distributions():
        yield f"{distribution.name} {distribution.version}", "\n\n".join(_of(distribution))
    places = (Path(sys.base_prefix), Path(os.__file__).parent)
    texts = (
        path.read_text("utf-8", "replace")
        for folder in places
        for path in folder.glob("LICENSE.txt")
    )
    yield (
        f"Python {platform.python_version()}",
        next(texts, "See https://docs.python.org/3/license.html"),
    )
    folder = Path(os.environ.get("EDIEDITOR_LICENCES", "/usr/share/common-licenses"))
    for name in COMMON:
        if not (folder / name).is_file():
            sys.exit(f"{folder / name} is missing. Set EDIEDITOR_LICENCES to a folder that has it.")
        yield name, (folder / name).read_text("utf-8")


def write(folder: Path) -> None:
    parts = (f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{text}\n" for title, text in _sections())
    (folder / NAME).write_text("\n".join([_HEAD, *parts]), "utf-8")
