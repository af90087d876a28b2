import gc
import os
import random
import sys
import tempfile
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from edieditor.i18n import set_language
from edieditor.settings import Settings
from edieditor.storage import write_atomically
from tests.support.server import Catalogue

# What runs outside a test, such as a module's constants, must not touch the user's data either.
_OUTER_HOME = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["EDIEDITOR_HOME"] = _OUTER_HOME.name
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There the offscreen platform does not find the fonts by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
# With all guides loaded, Python's usual garbage collections take a tenth of the suite's time.
gc.set_threshold(20_000, 10, 10)

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EDIEDITOR_EXAMPLES", "150")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has its own settings, and speaks English."""
    monkeypatch.setenv("EDIEDITOR_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LANGUAGE", "en")
    set_language("en")
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def seeded(request, monkeypatch):
    """A test gets the same made-up references, IDs and stand-ins in every run."""
    random.seed(request.node.nodeid)
    monkeypatch.setattr(random.SystemRandom, "random", random.random)
    monkeypatch.setattr(random.SystemRandom, "getrandbits", random.getrandbits)


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory):
    """The same for all the processes of a run."""
    folder = tmp_path_factory.getbasetemp()
    return folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder


@pytest.fixture(scope="session", autouse=True)
def converted_guides(common_folder):
    """All tests share the guides that are converted from makotest."""
    folder = common_folder / "cache"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("edieditor.library.packaged.cache_folder", lambda: folder)
        yield


@pytest.fixture(scope="session")
def qapp_args():
    return ["edieditor", "-style", "fusion"]


@pytest.fixture(scope="session")
def corpus():
    """Other people's documents and messages, which are not part of this repository."""
    default = Path(__file__).resolve().parents[2] / "shared"
    folder = Path(os.environ.get("EDIEDITOR_CORPUS", default))
    if not (folder / "messages").is_dir():
        reason = f"no corpus at {folder}; set EDIEDITOR_CORPUS"
        pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)
    return folder


@pytest.fixture
def cli(capfdbinary):
    """Runs the command line, and returns its exit status, stdout (bytes) and stderr."""
    from edieditor.cli.main import main

    def run(*arguments):
        capfdbinary.readouterr()
        status = main([str(argument) for argument in arguments])
        out, err = capfdbinary.readouterr()
        if (
            "-" not in arguments
        ):  # Text has the system's line ends. A file's bytes stay as they are.
            out = out.replace(os.linesep.encode(), b"\n")
        return status, out, err.decode().replace(os.linesep, "\n")

    return run


@pytest.fixture
def server(home, monkeypatch):
    """A catalogue on loopback, which the settings point at."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setattr("edieditor.importers.bdew.download.PAUSE_SECONDS", 0)
    with Catalogue() as catalogue:
        threading.Thread(target=catalogue.serve_forever, args=(0.01,), daemon=True).start()
        Settings(catalogue_address=catalogue.address).save()
        yield catalogue
        catalogue.shutdown()


@pytest.fixture(scope="session")
def bdew(corpus, common_folder, tmp_path_factory):
    """A library with all of the corpus' documents. A process that comes later finds it made."""
    from edieditor.guides.store import Store
    from edieditor.importers.importing import import_document
    from edieditor.library.library import Library

    set_language("en")
    note = common_folder / "imported"
    if not note.exists():
        store = Store(tmp_path_factory.mktemp("guides"))
        for path in sorted([*(corpus / "bdew/mig").iterdir(), *(corpus / "bdew/ahb").iterdir()]):
            import_document(path.read_bytes(), path.name, store, lambda _share: None)
        write_atomically(note, str(store.root).encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EDIEDITOR_HOME", str(tmp_path_factory.mktemp("home")))
        return Library(Settings(shared_guides=note.read_text("utf-8")))
