"""Reads and checks large files beside two peers. Each run has a process of its own."""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from time import perf_counter


def ours():
    from edieditor.document.document import Document
    from edieditor.library.library import Library

    return lambda path: len(Document.open(path, Library()).analysis.findings())


def pydifact():
    from pydifact.parser import Parser

    warnings.simplefilter("ignore")
    return lambda path: sum(1 for _segment in Parser().parse(path.read_text("latin-1")))


def makotest():
    from makotest import validate_edifact

    def work(path):
        # It refuses more than 10 MB, so it gets the messages as interchanges of twelve.
        head, *messages = path.read_bytes().rpartition(b"UNZ+")[0].split(b"UNH+")
        dozens = (
            b"UNH+".join([head, *messages[at : at + 12]]) for at in range(0, len(messages), 12)
        )
        return sum(
            len(validate_edifact(d + b"UNZ+12+REF1'", "2026-05-15").messages) for d in dozens
        )

    return work


def run_here(tool, path):
    work = globals()[tool]()
    start = perf_counter()
    result = work(Path(path))
    seconds = perf_counter() - start
    # Linux's own count, since ru_maxrss would include the parent's peak.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(json.dumps([seconds, int(peak) * 1024, result]))


def run(tool, path):
    command = [sys.executable, "-m", "benchmarks.checking", tool, path]
    return json.loads(subprocess.check_output(command))


def main():
    from benchmarks.inputs import add_use_cases, prepare

    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        run("ours", files["MSCONS small"])  # Compiles the modules.
        empty = run("ours", files["tiny"])[1]
        for kind, peers in (
            ("MSCONS", ("pydifact", "makotest")),
            ("ORDERS", ("pydifact",)),
            ("faulty", ()),
        ):
            path = files[f"{kind} large"]
            (small, low, _count), (large, high, count) = (
                run("ours", files[f"{kind} {size}"]) for size in ("small", "large")
            )
            size = path.stat().st_size
            print(f"{kind}, {size / 1e6:.0f} MB: {large:.2f} s, {count} findings listed")
            print(f"  ten times the input: {large / small:.1f} times the time", end=", ")
            print(f"{(high - empty) / (low - empty):.1f} times the memory")
            print(f"  peak memory above an empty run: {(high - empty) / size:.1f} times the file")
            for peer in peers:
                seconds = run(peer, path)[0]
                print(f"  {peer}: {seconds:.1f} s, {seconds / large:.1f} times ours", flush=True)
        add_use_cases(Path(folder))
        seconds = run("ours", files["MSCONS large"])[0]
        print(f"MSCONS, against its AHB too: {seconds:.2f} s")


if __name__ == "__main__":
    run_here(*sys.argv[1:]) if len(sys.argv) == 3 else main()
