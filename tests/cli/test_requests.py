"""`check` finds the request of an answer among its files."""

import gzip
import json
import shutil
import zipfile
from pathlib import Path

import pytest

from tests.support.requests import answer, request


@pytest.fixture
def folder(tmp_path):
    """The answer speaks of period 7, and its request has only period 1."""
    return shutil.copytree(Path(__file__).with_name("request-and-answer"), tmp_path / "files")


def test_check_finds_the_request_and_says_so(cli, folder):
    status, out, _err = cli("check", folder)
    assert status == 1
    lines = out.decode().splitlines()
    assert lines[0].startswith(str(folder / "answer.edi"))
    assert lines[2] == f"  The request V1 in {folder / 'request.edi'} was used for the check."
    assert "[44]" in lines[3]
    status, out, _err = cli("check", folder / "answer.edi")
    assert status == 0
    assert b"The request V1 was not found." in out


def test_two_different_requests_leave_it_open(cli, folder):
    (folder / "other.edi").write_text(request(periods=2))
    status, out, _err = cli("check", folder, "--json")
    [about] = json.loads(out)["files"][0]["requests"]
    assert (status, about["number"], about["used"], len(about["files"])) == (0, "V1", False, 2)


@pytest.mark.parametrize("has_workers", [False, True])
def test_requests_are_found_however_they_are_packed(cli, folder, monkeypatch, has_workers):
    if has_workers:
        monkeypatch.setattr("edieditor.cli.check._WORTH_WORKERS", 90_000)
    wrapped = request("V?+2").replace("IDE+24+V", "IDE+24+\nV")
    (folder / "second.edi.gz").write_bytes(gzip.compress(wrapped.encode()))
    with zipfile.ZipFile(folder / "others.zip", "w") as archive:
        archive.writestr("a2.edi", answer("V?+2", [7]))
        archive.writestr("a3.edi", answer("V3", [1]))
        archive.writestr("r3.edi", request("V3", 2))
    files = json.loads(cli("check", folder, "--json")[1])["files"]
    assert [file["counts"]["error"] for file in files[:3]] == [1, 1, 1]
    assert [[about["used"] for about in file["requests"]] for file in files] == [
        *[[True]] * 3,
        *[[]] * 3,
    ]


def test_files_that_need_no_request_are_not_searched(cli, folder, monkeypatch):
    (folder / "answer.edi").unlink()
    monkeypatch.setattr("edieditor.clearing.find_requests.in_file", None)
    assert cli("check", folder)[0] == 0
