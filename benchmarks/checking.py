"""Checks a mixed folder and large files to AHB depth, beside makotest's validator.

Each run is a whole process of its own, and is measured in CPU time. Arguments choose among
`mixed`, `MSCONS`, `UTILMD`, `INVOIC` and `faulty`.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_ROUNDS = 3


def files_in(path):
    return sorted(path.iterdir()) if path.is_dir() else [path]


def ours(path):
    from edieditor.document.document import Document
    from edieditor.library.library import Library

    library, count = Library(), 0
    for file in files_in(path):
        analysis = Document.open(file, library).analysis
        assert all(message.checked == "ahb" for message in analysis.messages)
        count += len(analysis.findings())
    return count


def makotest(path):
    from makotest import validate_edifact

    parts = (part for file in files_in(path) for part in _interchanges(file.read_bytes()))
    return sum(
        len(m.errors) for part in parts for m in validate_edifact(part, "2026-12-01").messages
    )


def _interchanges(data):
    """makotest refuses more than 10 MB or 1,000 messages, so it gets them in several parts."""
    if len(data) < 100_000:
        return [data]
    head, *messages = data[data.index(b"UNB") :].rpartition(b"UNZ+")[0].split(b"UNH+")
    reference = data.rpartition(b"+")[2]
    size = min(1000, len(messages) * 3_000_000 // len(data) or 1)
    parts = (messages[at : at + size] for at in range(0, len(messages), size))
    return [b"UNH+".join([head, *part]) + b"UNZ+%d+%s" % (len(part), reference) for part in parts]


def run_here(tool, path):
    result = {"ours": ours, "makotest": makotest}[tool](Path(path))
    # Linux's own count, since ru_maxrss would include the parent's peak.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(json.dumps([time.process_time(), int(peak) * 1024, result]))


def in_turn(*jobs):
    """For each tool and path: seconds of the quickest round, peak memory, and the tool's result.

    They take turns, since the machine's speed changes within minutes.
    """
    commands = [[sys.executable, "-m", "benchmarks.checking", "--run", *job] for job in jobs]
    rounds = [[json.loads(subprocess.check_output(c)) for c in commands] for _ in range(_ROUNDS)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def main(kinds):
    from benchmarks.inputs import mixed_folder, prepare

    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        [(_seconds, empty, _count)] = in_turn(("ours", files["tiny"]))
        for kind in kinds or ("mixed", "MSCONS", "UTILMD", "INVOIC", "faulty"):
            path = (
                mixed_folder(Path(folder, "mixed")) if kind == "mixed" else files[f"{kind} large"]
            )
            other = ("ours", files["MSCONS large"]) if kind == "faulty" else ("makotest", path)
            (seconds, peak, count), (theirs, *_rest) = in_turn(("ours", path), other)
            size = sum(file.stat().st_size for file in files_in(path))
            print(
                f"{kind}: {len(files_in(path))} files, {size / 1e6:.1f} MB, {count} findings listed"
            )
            print(f"  {seconds:.2f} s, {other[0]} {theirs:.2f} s: speed {theirs / seconds:.2f}")
            if kind != "mixed":
                print(f"  memory above a small file's: {(peak - empty) / size:.1f} times the file")


if __name__ == "__main__":
    run_here(*sys.argv[2:]) if sys.argv[1:2] == ["--run"] else main(sys.argv[1:])
