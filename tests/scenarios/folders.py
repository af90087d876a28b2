"""Writes a scenario through the command line, and asks the other commands about its folder."""

import csv
import json
import os

from edieditor.api import EdiFile

IS_THOROUGH = os.environ.get("EDIEDITOR_EVERY") == "1"
NOW = "2026-12-01T09:00"


class Folder:
    def __init__(self, cli, path, *arguments, now=NOW, seed=1):
        self._cli, self.path = cli, path
        seeding = () if seed is None else ("--seed", seed)
        self.status, out, self.err = cli("scenario", *arguments, "--now", now, *seeding, "-o", path)
        self.out = out.decode()

    @property
    def names(self):
        return sorted(path.name for path in self.path.glob("*.txt"))

    @property
    def contents(self):
        return {name: (self.path / name).read_bytes() for name in self.names}

    @property
    def steps(self):
        return [name.split("_")[2] for name in self.names]

    @property
    def messages(self):
        return [step for step in self.steps if step.isdigit()]

    def file(self, part, at=0):
        return EdiFile.open(self.path / [name for name in self.names if part in name][at])

    def _asked(self, *command):
        return json.loads(self._cli(*command, self.path, "--json")[1])

    def findings(self):
        files = self._asked("check")["files"]
        assert len(files) == len(self.names)
        return [
            (os.path.basename(file["path"]), finding["message"])  # noqa: PTH119
            for file in files
            for finding in file["findings"]
            if finding["severity"] != "info"
        ]

    def cases(self):
        return self._asked("cases", "--now", "2031-01-01")["cases"]

    def objections(self):
        return [
            (os.path.basename(file["path"]), one["code"], one["list"], one["position"] or "")  # noqa: PTH119
            for file in self._asked("assess")["files"]
            for transaction in file["transactions"]
            for one in transaction["objections"]
        ]

    def expected(self, name="expected.csv"):
        lines = (self.path / name).read_text("utf-8-sig").splitlines()
        return list(csv.DictReader(lines, delimiter=";"))
