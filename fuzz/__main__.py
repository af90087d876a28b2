"""Runs one target under atheris. An input that fails is written to the current folder."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["edieditor"], enable_loader_override=False):
    from fuzz import targets

name, seconds = sys.argv[1:]
with tempfile.TemporaryDirectory() as corpus:
    for number, seed in enumerate(targets.seeds(name)):
        Path(corpus, str(number)).write_bytes(seed)
    options = [f"-max_total_time={seconds}", "-timeout=20", f"-artifact_prefix=fuzz-{name}-"]
    atheris.Setup([sys.argv[0], *options, corpus], getattr(targets, name))
    atheris.Fuzz()
