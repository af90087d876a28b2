"""A wheel of makotest that the user imports."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

from edieditor.importers.mako import location
from edieditor.importers.mako.extract import finding_pairs
from edieditor.library.library import Library
from edieditor.steps import completed


def documents():
    """The installed ORDCHG 1.2, as version 9.9 from 2031 on."""
    data = location.installed_file().read_bytes()
    pairs = completed(finding_pairs(data))
    [pair] = [pair for pair in pairs if (pair.type, pair.version) == ("ORDCHG", "1.2")]
    texts = (data[part.start : part.stop] for part in (pair.mig, pair.ahb))
    return [t.replace(b'"1.2"', b'"9.9"').replace(b"2026-10-01", b"2031-04-01") for t in texts]


def wheel(content, name="makotest", version="0.99.0", member="makotest/_native.pyd"):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{name}-{version}.dist-info/METADATA", f"Name: {name}")
        archive.writestr("makotest/__init__.py", "open('it was run', 'w')")
        archive.writestr(member, b"\x7fELF\0" + b"\0junk".join(content))
    return stream.getvalue()


def test_a_newer_wheel_adds_its_guides_and_can_be_removed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.whl").write_bytes(wheel(documents()))
    status, out, _err = cli("guides", "import", "a.whl")
    assert (status, b"ORDCHG 9.9" in out, (tmp_path / "it was run").exists()) == (0, True, False)
    assert cli("new", "ORDCHG", "9.9", "-o", "new.edi")[0] == 0
    [report] = json.loads(cli("check", "new.edi", "--day", "2031-05-01", "--json")[1])["files"]
    [message] = report["messages"]
    assert (message["checked"], report["findings"]) == ("ahb", [])
    assert {(d["source"], d["extraction"]) for d in message["documents"]} == {
        ("imported", "makotest 0.99.0")
    }
    assert Library().versions("ORDCHG") == ["1.1", "1.2", "9.9"]
    assert cli("guides", "remove", "makotest", "0.99.0")[0] == 0
    assert Library().versions("ORDCHG") == ["1.1", "1.2"]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda mig, ahb: wheel([mig, ahb])[:-40], "a damaged wheel"),
        (lambda mig, ahb: b"", "a damaged wheel"),
        (lambda mig, ahb: wheel([mig, ahb], name="numpy"), "a wheel of numpy"),
        (lambda mig, ahb: wheel([mig, ahb], version=".."), "a damaged wheel"),
        (lambda mig, ahb: wheel([mig, ahb], member="other.so"), "holds no guides"),
        (lambda mig, ahb: wheel([b"nothing"]), "holds no guides"),
        (lambda mig, ahb: wheel([mig]), "lacks its AHB"),
        (lambda mig, ahb: wheel([mig.replace(b'_version": 2', b'_version": 3'), ahb]), "format 3"),
        (lambda mig, ahb: wheel([mig, ahb.replace(b'"00003"', b'"00999"')]), "make no sense"),
        (lambda mig, ahb: wheel([mig.replace(b'"tag":', b'"tag"', 1), ahb]), "make no sense"),
        (lambda mig, ahb: wheel([t.replace(b'"9.9"', b'"../x"') for t in (mig, ahb)]), "no sense"),
    ],
    ids=range(11),
)
def test_a_damaged_or_foreign_wheel_is_refused(cli, tmp_path, home, make, reason):
    (tmp_path / "a.whl").write_bytes(make(*documents()))
    status, _out, err = cli("guides", "import", tmp_path / "a.whl")
    assert (status, "a.whl was not imported" in err, reason in err) == (2, True, True), err
    assert list(home.glob("guides/*")) == []


@pytest.mark.skipif(sys.platform != "linux", reason="caps the memory as Linux does")
def test_a_wheel_that_unpacks_to_a_gigabyte_is_refused_under_a_memory_cap(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.whl", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("makotest-1.0.dist-info/METADATA", "")
        with archive.open("makotest/_native.pyd", "w") as stream:
            for _block in range(1000):
                stream.write(bytes(1_000_000))
    command = f"ulimit -v 700000; {sys.executable} -m edieditor.cli guides import {tmp_path}/a.whl"
    run = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    assert (run.returncode, "limit of 150 MB" in run.stderr) == (2, True)
