"""A folder of imported documents. Each edition is a folder that appears whole or not at all."""

import json
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from time import time
from typing import Any, NamedTuple

from edieditor.i18n import _
from edieditor.storage import newer_note, rename, require_not_newer, unwritable

FORMAT = 1
MIG, AHB = "MIG", "AHB"
EBD = "EBD"
"""The kind of the document of decision trees, and also its type."""
LIST = "LIST"
"""The kind of a code list. Its type says which one it is."""

GUIDE_FILE, _ABOUT = "guide.json", "about.json"
_FORMS = ("docx", "pdf", "xml", "xlsx")
"""Of one edition in several forms, the last of these is used: it leaves least to guess."""
ENDINGS = tuple(f".{form}" for form in _FORMS)
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9.]{0,9}\Z")
_ABANDONED_SECONDS = 24 * 3600


@dataclass(frozen=True)
class About:
    """What `about.json` says of an edition."""

    kind: str
    type: str
    version: str
    name: str
    edition: str
    form: str
    source_name: str
    digest: str
    importer: int
    """The version of the importer that read it."""
    segments: int = 0
    """Of a MIG. Of the decision trees and of a code list, the number of trees or codes."""
    notes: list[str] = field(default_factory=list)
    own_version: str = ""
    """Of an AHB. Its `version` is that of the MIG, and its `name` tells it from other AHBs."""
    use_cases: dict[str, str] = field(default_factory=dict)
    """Their names, by Prüfidentifikator."""
    published: str = ""
    """The date of its first edition, where that tells when it is in force."""
    misread: list[str] = field(default_factory=list)
    """Use cases for which the rules of the package stay in use."""


class Edition(NamedTuple):
    about: About
    folder: Path
    store: "Store"

    @property
    def is_shared(self) -> bool:
        return self.store.is_shared

    @property
    def source(self) -> Path:
        return self.folder / f"source.{self.about.form}"

    @property
    def rank(self) -> tuple[str, int, bool, str]:
        """Among the editions of one version, the highest is the one in use."""
        about = self.about
        return (
            about.edition,
            _FORMS.index(about.form),
            not self.is_shared,
            about.digest,
        )


class Store:
    def __init__(self, root: Path, *, is_shared: bool = False) -> None:
        self.root, self.is_shared = root, is_shared
        self.problems: dict[Path, str] = {}
        """What was wrong with the editions that could not be read."""

    def editions(
        self, kind: str = "*", message_type: str = "*", version: str = "*"
    ) -> list[Edition]:
        # The names come from a message, and must not be able to name other folders.
        if not all(name == "*" or _NAME.match(name) for name in (message_type, version)):
            return []
        try:
            folders = sorted(self.root.glob(f"{kind}-{message_type}-{version}/[!.]*/"))
        except OSError:
            return []
        found = (self._read(folder) for folder in folders if folder.suffix != ".damaged")
        return [
            edition
            for edition in found
            if edition
            and message_type in ("*", edition.about.type)
            and version in ("*", edition.about.version)
        ]

    def _read(self, folder: Path) -> Edition | None:
        try:
            stored = self.read(folder / _ABOUT, FORMAT)
            if stored["format"] > FORMAT:
                return None
            about = About(**{f.name: stored[f.name] for f in fields(About) if f.name in stored})
            _FORMS.index(about.form)
            return Edition(about, folder, self)
        except (NotADirectoryError, PermissionError):
            return None
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            self.set_aside(folder)
            return None

    def is_newer(self, path: Path, known_format: int) -> bool:
        """Whether a later release has stored this file. If so, `problems` says so."""
        if note := newer_note(path, known_format):
            self.problems[path] = f"{note} " + _("It is not used.")
        return bool(note)

    def read(self, path: Path, known_format: int) -> Any:
        """A JSON file of an edition. If its `format` is too high, `problems` has a note."""
        data = json.loads(path.read_bytes())
        if data["format"] > known_format:
            self.is_newer(path, known_format)
        return data

    def set_aside(self, folder: Path) -> None:
        """Stop using a damaged edition. Its source document stays in the renamed folder."""
        kept = folder
        if not self.is_shared:
            with suppress(OSError):
                kept = folder.rename(
                    folder.with_name(f"{folder.name}-{os.urandom(2).hex()}.damaged")
                )
        text = _("A stored guide is damaged and is not used: {path}. Please import it again.")
        self.problems[folder] = text.format(path=kept)

    def add(self, about: About, source: bytes, files: Mapping[str, Any]) -> Edition:
        """Store an edition with its JSON files. The same document replaces its earlier import."""
        parent = self.root / f"{about.kind}-{about.type}-{about.version}"
        earlier = [
            e
            for e in self.editions(about.kind, about.type, about.version)
            if e.about.digest == about.digest
        ]
        for edition in earlier:
            for name, content in files.items():
                require_not_newer(edition.folder / name, content["format"])
        target = parent / f"{about.edition or 'undated'}-{os.urandom(4).hex()}"
        with self._draft() as draft:
            (draft / f"source.{about.form}").write_bytes(source)
            for name, content in {**files, _ABOUT: {"format": FORMAT, **asdict(about)}}.items():
                (draft / name).write_text(
                    json.dumps(content, ensure_ascii=False, indent=1), "utf-8"
                )
            parent.mkdir(exist_ok=True)
            rename(draft, target)
        for edition in earlier:
            self.remove(edition)
        return Edition(about, target, self)

    def remove(self, edition: Edition) -> None:
        with self._draft() as draft:
            rename(edition.folder, draft / "removed")
        with suppress(OSError):
            edition.folder.parent.rmdir()

    @contextmanager
    def _draft(self) -> Iterator[Path]:
        draft = self.root / f".draft-{os.urandom(4).hex()}"
        try:
            draft.mkdir(parents=True)
            for other in self.root.glob(".draft-*"):  # Left by an import that was cancelled.
                if time() - other.stat().st_mtime > _ABANDONED_SECONDS:
                    shutil.rmtree(other, ignore_errors=True)
            yield draft
        except OSError as error:
            raise unwritable(self.root, error) from error
        finally:
            shutil.rmtree(draft, ignore_errors=True)
