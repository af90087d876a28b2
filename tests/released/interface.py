"""What a program can rely on: commands, flags, JSON keys, CSV columns, rule names and the API.

`python -m tests.released.interface` prints it. `385b3fa.json` and `dee0fd9.json` are what it
printed with the code of those releases.
"""

import argparse
import csv
import inspect
import io
import json
import os
import pkgutil
import shutil
import tempfile
import zipfile
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from openpyxl import load_workbook

from edieditor import api, rules
from edieditor.cli.main import main, parser
from edieditor.locations import resource
from tests.support import decision_trees

ORDERS = resource("examples", "ORDERS-1.1j-every-segment.edi")
OLD_ORDERS = resource("examples", "ORDERS-1.0-Lieferantenclearingliste.edi")
REJECTION, ORIGINAL, REGISTRATION = (
    resource("tour", f"{name}.edi") for name in ("rejection", "original", "registration")
)
CURRENT = resource("examples", "current")
REFUSAL = CURRENT / "UTILMD-S2.2-Ablehnung.edi"
INVOICE = CURRENT / "INVOIC-2.8e-Netznutzungsrechnung.edi"
METER_VALUES = (
    "UNB+UNOC:3+9900259000002:500+9900123000005:500+260501:0800+R'UNH+1+MSCONS:D:04B:UN:9.9'"
    "BGM+7+D+9'UNS+D'NAD+DP'LOC+172+51238696781'LIN+1'PIA+5+1-1?:1.29.0:SRW'QTY+220:1'"
    "DTM+163:202604010000?+00:303'DTM+164:202604010015?+00:303'UNT+11+1'UNZ+1+R'"
)
KEYED_BY_VALUES = ("code_names", "added", "removed")


def commands(command, name=""):
    """Each command, flag and choice, and the positional arguments in their order."""
    positionals = []
    for action in command._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from commands(inner, f"{name} {word}".strip())
        elif action.option_strings:
            for flag in action.option_strings:
                yield f"{name} {flag}{' VALUE' * (action.nargs != 0)}".strip()
                yield from (f"{name} {flag}={choice}" for choice in action.choices or ())
        else:
            positionals.append(str(action.nargs or 1))
    yield from (f"{name} argument {at}: {count}" for at, count in enumerate(positionals, 1))


def required_flags(command, name=""):
    for action in command._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from required_flags(inner, f"{name} {word}".strip())
        elif action.option_strings and action.required:
            yield f"{name} {action.option_strings[-1]}"


def keys(data, path):
    if isinstance(data, dict):
        for key, value in data.items():
            inner = f"{path}.{key}"
            yield from [inner] if key in KEYED_BY_VALUES else keys(value, inner)
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        yield f"{path}: list"
        yield from (key for item in data for key in keys(item, f"{path}[]"))
    elif data is not None:
        yield f"{path}: {type(data).__name__}"
    yield path


def printed(*arguments):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO())) as out, redirect_stderr(io.StringIO()):
        main(list(map(str, arguments)))
        out.flush()
        return out.buffer.getvalue()


def columns(name, head):
    return [f"{name} column {at}: {title}" for at, title in enumerate(head, 1)]


def csv_head(data):
    return next(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";"))


def json_keys(folder):
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.write(ORIGINAL, "a.edi")
    (folder / "empty.pdf").touch()
    shutil.copy(ORIGINAL, folder)
    decision_trees.install()
    for name, *arguments in (
        ("check", ORIGINAL, REGISTRATION, folder),
        ("summary", CURRENT, folder / "a.zip"),
        ("show", ORDERS),
        ("explain", REJECTION, ORIGINAL),
        ("explain", REFUSAL, CURRENT / "UTILMD-S2.2-Anmeldung.edi"),
        ("cases", CURRENT, ORIGINAL.parent, "--now", "2026-12-17T10:00"),
        ("diff", ORDERS, ORIGINAL),
        ("migrate", OLD_ORDERS, ORIGINAL, "--to", "1.1j", "-o", folder / "moved"),
        ("guides", "list"),
        ("guides", "show", "ORDERS", "1.1j"),
        ("guides", "diff", "ORDERS", "1.0", "1.1j"),
        ("guides", "diff", "ORDCHG", "1.1", "1.2"),
    ):
        yield from keys(json.loads(printed(name, *arguments, "--json")), name)
    for files in ((REJECTION, "--original", ORIGINAL), (REFUSAL,), (INVOICE,), (ORIGINAL,)):
        yield from keys(json.loads(printed("export", *files, "--as", "json", "-o", "-")), "export")


def table_heads(folder):
    (folder / "values.edi").write_text(METER_VALUES)
    for name, path in (
        ("meter values", folder / "values.edi"),
        ("positions", ORDERS),
        ("invoice positions", INVOICE),
        ("transactions", REFUSAL),
    ):
        yield from columns(name, csv_head(printed("export", path, "--as", "csv", "-o", "-")))
        book = load_workbook(io.BytesIO(printed("export", path, "--as", "xlsx", "-o", "-")))
        yield from columns(f"{name} in Excel", next(book.worksheets[0].values))
    printed("mutate", resource("examples", "REQDOC-2.1-Zaehlerstand.edi"), "-o", folder / "mutants")
    yield from columns("mutants", csv_head((folder / "mutants" / "mutants.csv").read_bytes()))


def outputs(folder):
    with patch.dict(os.environ, EDIEDITOR_HOME=str(folder / ".home"), LANGUAGE="en"):
        return [*json_keys(folder), *table_heads(folder)]


def rule_names():
    for module in pkgutil.walk_packages(rules.__path__, "edieditor.rules."):
        for value in vars(import_module(module.name)).values():
            if type(value).__name__ == "Rule":
                yield value.name


def python_api():
    for name in api.__all__:
        offered = getattr(api, name)
        yield name
        yield from (f"{name}.{field}" for field in getattr(offered, "__dataclass_fields__", ()))
        for member, value in inspect.getmembers(offered, inspect.isroutine):
            is_public = member == "__init__" or not member.startswith("_")
            if is_public and getattr(value, "__module__", "") == api.__name__:
                for at, parameter in enumerate(inspect.signature(value).parameters.values()):
                    default = "" if parameter.default is parameter.empty else "=…"
                    yield f"{name}.{member} argument {at}: {parameter.name}{default}"


def interface():
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "commands": commands(parser()),
            "required": required_flags(parser()),
            "outputs": outputs(Path(folder)),
            "rules": rule_names(),
            "api": python_api(),
        }
        return {name: sorted(set(part)) for name, part in parts.items()}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1, ensure_ascii=False))
