"""After `pip install`, a Linux without Qt's system libraries gets the line that installs them."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems have all of them")


def started(tmp_path, ldd_says, before=""):
    """Qt gives up on a platform that does not exist, as it does on one that it cannot load."""
    for name, text in (("ldd", ldd_says), ("apt-get", "")):
        (tmp_path / name).write_text(f"#!/bin/sh\necho '{text}'\n")
        (tmp_path / name).chmod(0o755)
    environment = os.environ | {"PATH": str(tmp_path), "QT_QPA_PLATFORM": "none-such"}
    code = f"import sys; {before}from edieditor.ui.app import main; main([])"
    ended = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    return ended.returncode, ended.stderr.decode()


@pytest.mark.parametrize("before", ["", "sys.modules['PySide6.QtWidgets'] = None; "])
def test_the_line_that_installs_them(tmp_path, before):
    assert started(tmp_path, "libxcb-cursor.so.0 => not found", before) == (
        2,
        "Qt needs system libraries that are missing: libxcb-cursor.so.0. This installs them:\n\n"
        "    sudo apt-get install -y libxcb-cursor0\n",
    )


def test_another_cause_is_given_in_qts_words(tmp_path):
    status, said = started(tmp_path, "")
    assert (status, "cannot be opened" in said, "none-such" in said) == (2, True, True)
