"""What a program can rely on: commands, flags, JSON keys, CSV columns, rule names and the API.

`python -m tests.released.interface` prints it. `385b3fa.json` is what that release printed.
"""

import argparse
import csv
import inspect
import json
import os
import pkgutil
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from edieditor import api, rules
from edieditor.cli.main import parser
from edieditor.locations import resource

ORDERS = resource("examples", "ORDERS-1.1j-every-segment.edi")
REJECTION, ORIGINAL = (resource("tour", f"{name}.edi") for name in ("rejection", "original"))
METER_VALUES = (
    "UNB+UNOC:3+9900259000002:500+9900123000005:500+260501:0800+R'UNH+1+MSCONS:D:04B:UN:9.9'"
    "BGM+7+D+9'UNS+D'NAD+DP'LOC+172+51238696781'LIN+1'PIA+5+1-1?:1.29.0:SRW'QTY+220:1'"
    "DTM+163:202604010000?+00:303'DTM+164:202604010015?+00:303'UNT+11+1'UNZ+1+R'"
)


def commands(own, name=""):
    """Each command, flag and choice, and the positional arguments in their order."""
    positionals = []
    for action in own._actions:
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


def required_flags(own, name=""):
    for action in own._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from required_flags(inner, f"{name} {word}".strip())
        elif action.option_strings and action.required:
            yield f"{name} {action.option_strings[-1]}"


def keys(data, path):
    if isinstance(data, dict):
        for key, value in data.items():
            yield from keys(value, f"{path}.{key}") if key != "code_names" else [f"{path}.{key}"]
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        yield from (key for item in data for key in keys(item, f"{path}[]"))
    elif data is not None:
        yield f"{path}: {type(data).__name__}"
    yield path


def outputs(folder):
    def run(*arguments):
        environment = {**os.environ, "EDIEDITOR_HOME": str(folder / "home"), "LANGUAGE": "en"}
        command = [sys.executable, "-m", "edieditor.cli", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, env=environment).stdout

    def columns(name, data):
        head = next(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";"))
        return [f"{name} column {at}: {title}" for at, title in enumerate(head, 1)]

    for name, *arguments in (
        ("check", ORIGINAL, "--json"),
        ("show", ORDERS, "--json"),
        ("explain", REJECTION, ORIGINAL, "--json"),
        ("diff", ORDERS, ORIGINAL, "--json"),
        ("export", REJECTION, "--original", ORIGINAL, "--as", "json", "-o", "-"),
        ("guides", "list", "--json"),
        ("guides", "show", "ORDERS", "1.1j", "--json"),
    ):
        yield from keys(json.loads(run(name, *arguments)), name)
    (folder / "values.edi").write_text(METER_VALUES)
    for name, path in (("meter values", folder / "values.edi"), ("positions", ORDERS)):
        yield from columns(name, run("export", path, "--as", "csv", "-o", "-"))
    run("mutate", resource("examples", "REQDOC-2.1-Zaehlerstand.edi"), "-o", folder / "mutants")
    yield from columns("mutants", (folder / "mutants" / "mutants.csv").read_bytes())


def rule_names():
    for module in pkgutil.walk_packages(rules.__path__, "edieditor.rules."):
        for value in vars(import_module(module.name)).values():
            if type(value).__name__ == "Rule":
                yield value.name


def python_api():
    for name in api.__all__:
        own = getattr(api, name)
        yield name
        yield from (f"{name}.{field}" for field in getattr(own, "__dataclass_fields__", ()))
        for member, value in inspect.getmembers(own, inspect.isroutine):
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
