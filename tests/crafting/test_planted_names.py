"""Anonymising from the outside: names and IDs are planted, and the output is searched for them."""

import html
import json
import re

import pytest

from edieditor.clearing import aperak
from edieditor.crafting.anonymising import Run
from edieditor.locations import resource
from edieditor.syntax.segment import written
from tests.containers.test_containers import WRAPPERS
from tests.support import answers
from tests.support.handbooks import install
from tests.support.mails import zipped
from tests.support.samples import ORDERS, changed, opened, without

MALO, MELO = "41373559241", "DE0001234567800000000000000QX0815"
PLANTED = ("Quendlin", "QUENDLIN", "Łukasz", MALO, MELO, "DE89370400440532013000", "zq@example.org")
WITH_NAME = changed(ORDERS, "Jörg Muster", "Zacharias Quendlin", "51238696781", MALO)


def leaks(data):
    spellings = ("utf-8", "utf-16-le", "utf-16-be")
    return [p for p in PLANTED if any(p.encode(s).lower() in data.lower() for s in spellings)]


def everywhere(text, value):
    """With `value` in one field after the other, also beyond those that a segment has."""
    source = opened(text).source
    for index in range(1, len(source)):
        segment = source.segment(index)
        places = [
            (e, c + 1)
            for e, components in enumerate(segment.elements, 1)
            for c in range(len(components))
        ]
        for place in (*places, (len(segment.elements) + 1, 1), (15, 9)):
            piece = written(segment.with_value(*place, value), source.notation(index))
            yield "".join([*source.pieces[:index], piece, *source.pieces[index + 1 :]])


@pytest.mark.parametrize("value", ["Quendlin", "V-QUENDLIN", f"X{MALO}01", f"{MELO}_1"])
def test_in_every_field(value):
    texts = list(everywhere(ORDERS, value))[::2]
    assert (len(texts) > 100, leaks(b"".join(Run(list(map(opened, texts))).results()))) == (
        True,
        [],
    )


@pytest.mark.parametrize("value", PLANTED)
def test_alone_in_a_reference_or_a_description(value):
    for old in ("MKIDI5422", "AFN9523", "REF1"):
        [data] = Run([opened(ORDERS.replace(old, f"7 {value}").encode())]).results()
        assert leaks(data) == []


def test_in_every_field_of_an_aperak():
    text = answers.aperak(*answers.error("Z29", "Name:NAD", "X"), "FTX+AAO+++Y")
    documents = [opened(planted) for planted in everywhere(text, f"Herr Quendlin {MALO}")]
    assert leaks(b"".join(Run(documents).results())) == []


def test_in_the_personal_fields_of_todays_examples():
    paths = sorted(resource("examples/current").glob("*.edi"))
    texts = [
        re.sub(r"(?m)^((?:FTX|CTA|COM|FII|NAD\+(?!M)).*)'$", r"\1Quendlin'", p.read_text("latin-1"))
        for p in paths
    ]
    assert "".join(texts).count("Quendlin") > 5
    assert leaks(b"".join(Run(list(map(opened, texts))).results())) == []


AROUND = WRAPPERS | {
    "utf16-around": lambda data: b"\xd0\xcf\x11\xe0" + "Quendlin".encode("utf-16-le") + data,
    "utf16": lambda data: ("Von: Quendlin\n" + data.decode("latin-1")).encode("utf-16"),
    "sap": lambda data: b"".join(b"|" + line + b"   |\n" for line in data.splitlines()),
    "json": lambda data: json.dumps({"Quendlin": data.decode("latin-1")}).encode(),
    "xml": lambda data: f"<a>{html.escape(data.decode('latin-1'))}</a>".encode(),
    "csv": lambda data: b"".join(b"1;" + line + b"\n" for line in data.splitlines()),
    "no-terminators": lambda data: data.replace(b"'\n", b"\n").replace(b" \n", b" '\n", 1),
    "cut-off": lambda data: data[: data.index(b"UNS")] + b"Gruss, Quendlin",
    "apostrophe": lambda data: data.replace(b"Zacharias ", b"O'"),
}


@pytest.mark.parametrize("name", AROUND)
def test_in_a_wrapper_it_is_replaced_or_the_file_is_refused(cli, tmp_path, name):
    (tmp_path / name).write_bytes(AROUND[name](WITH_NAME.encode("latin-1")))
    status, out, err = cli("anonymize", tmp_path / name, "-o", "-")
    assert (status, bool(out), leaks(out)) in [(0, True, []), (2, False, [])]
    assert status == 0 or (name not in WRAPPERS and "not anonymised" in err)


def test_a_folder_names_what_it_refuses_and_keeps_its_files_inside(cli, tmp_path):
    (tmp_path / "in").mkdir()
    data = WITH_NAME.encode("latin-1")
    (tmp_path / "in/list.txt").write_bytes(AROUND["sap"](data))
    (tmp_path / "in/a.zip").write_bytes(zipped((f"../../QUENDLIN_{MALO}.txt", data)))
    status, _out, err = cli("anonymize", tmp_path / "in", "-o", tmp_path / "out")
    [path] = (tmp_path / "out").iterdir()
    assert (status, "list.txt: It is not anonymised" in err) == (2, True)
    assert leaks(path.name.encode() + path.read_bytes()) == []


@pytest.mark.parametrize(
    ("place", "content"),
    [
        (f"Meldepunkt:LOC?+172?+{MALO}", f"LOC172{MALO}"),
        ("", MALO),
        ("Ansprechpartner:CTA?+IC?+?:Zacharias Quen", ""),
        ("Ansprechp.", "Zacharias Quendlin"),
        (f"x:LOC+172+{MALO}", ""),
        ("SG2 NAD DP", "Testort"),
    ],
)
def test_a_rejection_still_points_at_its_place(place, content):
    pair = answers.aperak(*answers.error("Z10", place, content)), WITH_NAME
    after = list(Run(list(map(opened, pair))).results())
    assert answers.positions(*after) == answers.positions(*pair) != [("Z10", None, None, None)]
    assert leaks(b"".join(after)) == [] and b"Quen" not in after[0]


def test_our_own_rejection_still_points_at_its_place():
    install({"4": "Muss"})
    original = opened(without(WITH_NAME, "DTM+203"))
    pair = aperak.write(original.analysis), original
    assert answers.positions(*Run(pair).results()) == answers.positions(*pair)
