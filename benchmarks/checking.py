"""Checks large files to AHB depth beside two peers. Each run is a whole process of its own."""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from time import perf_counter

_ROUNDS = 3


def ours(path):
    from edieditor.document.document import Document
    from edieditor.library.library import Library

    analysis = Document.open(path, Library()).analysis
    assert all(message.checked == "ahb" for message in analysis.messages)
    return len(analysis.findings())


def pydifact(path):
    from pydifact.parser import Parser

    warnings.simplefilter("ignore")
    return sum(1 for _segment in Parser().parse(path.read_text("latin-1")))


def makotest(path):
    from makotest import validate_edifact

    # It refuses more than 10 MB or 1,000 messages, so it gets them in several interchanges.
    data = path.read_bytes()
    head, *messages = data[data.index(b"UNB") :].rpartition(b"UNZ+")[0].split(b"UNH+")
    reference, size = (
        data.rpartition(b"+")[2],
        min(1000, len(messages) * 3_000_000 // len(data) or 1),
    )
    errors = 0
    for at in range(0, len(messages), size):
        part = messages[at : at + size]
        text = b"UNH+".join([head, *part]) + b"UNZ+%d+%s" % (len(part), reference)
        errors += sum(len(own.errors) for own in validate_edifact(text, "2026-12-01").messages)
    return errors


def run_here(tool, path):
    result = globals()[tool](Path(path))
    # Linux's own count, since ru_maxrss would include the parent's peak.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(json.dumps([int(peak) * 1024, result]))


def run(tool, path, rounds=_ROUNDS):
    """Seconds of the quickest round, peak memory, and the tool's result."""
    command, found = [sys.executable, "-m", "benchmarks.checking", tool, path], []
    for _round in range(rounds):
        start = perf_counter()
        output = json.loads(subprocess.check_output(command))
        found.append((perf_counter() - start, *output))
    return min(found)


def in_turn(*jobs):
    """Like `run` for each. They take turns, since the machine's speed changes within minutes."""
    rounds = [[run(tool, path, 1) for tool, path in jobs] for _round in range(_ROUNDS)]
    return [min(own) for own in zip(*rounds, strict=True)]


def main():
    from benchmarks.inputs import prepare

    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        empty = run("ours", files["tiny"])[1]
        for kind in ("MSCONS", "UTILMD", "INVOIC", "faulty", "against the AHB"):
            path, is_valid = files[f"{kind} large"], kind.isupper()
            small = run("ours", files[f"{kind} small"])[0]
            measure = ("makotest", path) if is_valid else ("ours", files["MSCONS large"])
            (seconds, peak, count), (other, *_rest) = in_turn(("ours", path), measure)
            size, segments = path.stat().st_size, path.read_bytes().count(b"'")
            print(f"{kind}, {size / 1e6:.1f} MB, {segments} segments: {seconds:.2f} s", end=", ")
            print(f"{count} findings listed, {seconds / small:.1f} times the time of a tenth")
            print(f"  peak memory above a small file's: {(peak - empty) / size:.1f} times the file")
            if not is_valid:
                print(f"  against the valid file: {seconds / other:.1f} times")
                continue
            peers = {"makotest": other, "pydifact": run("pydifact", path, 1)[0]}
            for peer, theirs in peers.items():
                print(f"  {peer}: {theirs:.1f} s, {theirs / seconds:.1f} times ours", flush=True)


if __name__ == "__main__":
    run_here(*sys.argv[1:]) if len(sys.argv) == 3 else main()
