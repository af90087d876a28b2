"""Assesses new invoices against an indexed folder, and checks the same invoices.

`python -m benchmarks.assessing [FILES [INVOICES]]`. Each figure is the CPU time of a whole command,
with its worker processes. Only the large folder is indexed beforehand.
"""

import json
import os
import resource as usage
import subprocess
import sys
import tempfile
from itertools import count, islice
from pathlib import Path

from benchmarks.stalls import verdict
from tests.support import billing
from tests.support.market import numbered_location

FILES, INVOICES = 50_000, 2000
TIMES_CHECKING, TIMES_A_TENTH = 5, 12


def years():
    """For each location a year of invoices, Lieferscheine and payments. One price list serves."""
    for number in count():
        for name, text in billing.year(numbered_location(number)).items():
            if number == 0 or name != "prices.edi":
                yield f"{number}-{name}", text


def late_invoices():
    """Those of November and December, which have the most earlier ones to look at."""
    for number in count():
        for month in (11, 12):
            yield (
                f"{number}-{month}.edi",
                billing.monthly(month, numbered_location(number))[0].text(),
            )


def timed(*arguments):
    before = usage.getrusage(usage.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "edieditor.cli", *map(str, arguments), "--json"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    after = usage.getrusage(usage.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, json.loads(printed)


def assessing(invoices, archive):
    seconds, printed = timed("assess", invoices, "--with", archive)
    found = [transaction for file in printed["files"] for transaction in file["transactions"]]
    # The Lieferschein, the price list and the billing data must have been found.
    assert not any({"55", "77", "400", "600"} & set(one["open_steps"]) for one in found)
    print(f"Assessing {len(found):,} invoices: {seconds:.1f} s", flush=True)
    return seconds


def main(files=FILES, invoices=INVOICES):
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        os.environ["EDIEDITOR_HOME"] = str(root / "home")
        archive = billing.write(root / "archive", dict(islice(years(), files)))
        many, few = (
            billing.write(root / f"new-{number}", dict(islice(late_invoices(), number)))
            for number in (invoices, invoices // 10)
        )
        print(f"Indexing {files:,} files: {timed('search', 'PB-70', archive)[0]:.1f} s", flush=True)
        checking = timed("check", many)[0]
        print(f"Checking {invoices:,} invoices: {checking:.1f} s", flush=True)
        of_many, of_few = assessing(many, archive), assessing(few, archive)
    for name, ratio, target in (
        ("checking them", of_many / checking, TIMES_CHECKING),
        ("assessing a tenth", of_many / of_few, TIMES_A_TENTH),
    ):
        print(f"{ratio:.1f} times as long as {name} (target {target}){verdict(ratio, target)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
