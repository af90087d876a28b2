"""Makes the project's environment in `.venv` when needed, then opens the window.

python packaging/start.py [FILE…]       open the window
python packaging/start.py test [ARG…]   run the tests, with no display
python packaging/start.py cli ARG…      run the command line
"""

import hashlib
import os
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
LOCK = ROOT / "packaging" / "constraints.txt"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(*, for_development: bool) -> None:
    """Install the dependencies, unless they are there for this `pyproject.toml` already."""
    stamp = ENVIRONMENT / ("installed-dev" if for_development else "installed")
    recipe = (ROOT / "pyproject.toml").read_bytes() + (
        LOCK.read_bytes() if for_development else b""
    )
    wanted = hashlib.sha256(recipe + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {ENVIRONMENT} …", file=sys.stderr)
    has_pip = (
        PYTHON.exists()
        and subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode == 0
    )
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
        sys.exit(
            "Python could not make an environment. On Debian: sudo apt-get install python3-venv"
        )
    project = f"{ROOT}[dev]" if for_development else str(ROOT)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project]
    install += ["--constraint", str(LOCK)] if for_development else []
    if subprocess.call([str(PYTHON), *install], stdout=sys.stderr):
        sys.exit("The dependencies could not be installed; pip's message above says why.")
    stamp.write_text(wanted)


def ensure_libraries(platform: str) -> None:
    """As root, install what Qt lacks. Otherwise print the line that does."""
    tools = SimpleNamespace(**runpy.run_path(str(ROOT / "edieditor/ui/system_libraries.py")))
    pyside = next(ENVIRONMENT.glob("lib/python*/site-packages/PySide6"), ENVIRONMENT)
    libraries = tools.missing(pyside, platform)
    command = tools.install_command(libraries)
    if libraries and command and sys.platform == "linux" and os.geteuid() == 0:
        if command[0] == "apt-get":
            subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
        subprocess.call(command, stdout=sys.stderr)
        libraries = tools.missing(pyside, platform)
    if libraries:
        sys.exit(tools.advice(libraries))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("edieditor needs Python 3.11 or later.")
    mode, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    prepare(for_development=mode == "test")
    python = str(PYTHON)
    if mode == "cli":
        return subprocess.call([python, "-m", "edieditor.cli", *rest])
    if mode == "test":
        ensure_libraries("offscreen")
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.call(
            [python, "-m", "pytest", "-q", "-n", "auto", *rest], cwd=ROOT, env=environment
        )
    is_offscreen = os.environ.get("QT_QPA_PLATFORM") == "offscreen"
    ensure_libraries("offscreen" if is_offscreen else "xcb")
    return subprocess.call([python, "-m", "edieditor", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
