"""Takes the guides out of a wheel of `makotest`. The wheel is neither installed nor run."""

import io
import re
import zipfile

from edieditor import limits
from edieditor.containers.archives import ZIP_ERRORS
from edieditor.i18n import _, printable
from edieditor.importers.common import Refusal
from edieditor.importers.mako.location import DATA_FILE, PACKAGE, VERSION

ENDING = ".whl"

_METADATA = re.compile(r"([\w.]+)-([^/-]+)\.dist-info/METADATA")


def is_wheel(data: bytes, name: str) -> bool:
    return name.lower().endswith(ENDING) or (data[:2] == b"PK" and b".dist-info/METADATA" in data)


def read(data: bytes) -> tuple[str, bytes]:
    """The version of the package, and the file that holds its guides."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            version = _version(archive.namelist())
            name = next(filter(DATA_FILE.fullmatch, archive.namelist()), None)
            if name is None:
                raise Refusal(_("it holds no guides"))
            with archive.open(name) as stream:
                content = stream.read(limits.WHEEL_DATA_BYTES + 1)
    except ZIP_ERRORS as error:
        raise Refusal(_("it is a damaged wheel")) from error
    if len(content) > limits.WHEEL_DATA_BYTES:
        reason = _("it unpacks to more than the limit of {size} MB")
        raise Refusal(reason.format(size=limits.WHEEL_DATA_BYTES // 1_000_000))
    return version, content


def _version(names: list[str]) -> str:
    match = next(filter(None, map(_METADATA.fullmatch, names)), None)
    if match is None or not VERSION.fullmatch(match[2]):
        raise Refusal(_("it is a damaged wheel"))
    if match[1].lower() != PACKAGE:
        reason = _("it is a wheel of {name}, and only those of makotest hold guides")
        raise Refusal(reason.format(name=printable(match[1])))
    return match[2]
