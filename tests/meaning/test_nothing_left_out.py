"""Every segment belongs to a fact in `summary --json`, and every free value is shown."""

import json
import os
import random
import re
from itertools import count

import pytest

from edieditor.crafting import new
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.syntax.segment import written
from tests.support import market
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.samples import EXAMPLES, opened, recounted

IS_EVERY = os.environ.get("EDIEDITOR_EVERY") == "1"
ENVELOPE = ("UNA", "UNB", "UNG", "UNE", "UNZ", "UNH", "UNS", "UNT")
TEXTS = {
    *("1004", "1056", "1154", "1156", "3036", "3039", "3042", "3124", "3148", "3164", "3192"),
    *("3194", "3223", "3225", "3251", "3412", "3432", "3433", "4440", "7008", "7036", "7037"),
    *("7110", "7140", "7402", "1131", "7111"),
}
NUMBERS = {"5004", "5118", "6060", "6152", "6162", "5482"}
CURRENT = [path.read_text("latin-1") for path in sorted(resource("examples/current").iterdir())]


def sample(items, size):
    return items if IS_EVERY else random.Random(1).sample(items, size)


def nested(facts):
    for fact in facts:
        yield fact
        yield from nested(fact["facts"])


def series_values(source):
    """The numbers of the segments that give the values of a series."""
    is_series = is_value = False
    for index in range(len(source)):
        tag = source.tag(index)
        is_series = "MSCONS" in source.pieces[index] if tag == "UNH" else is_series
        is_value = is_series and (tag == "QTY" or (is_value and tag in ("DTM", "STS")))
        if is_value:
            yield source.number(index)


def planted(document):
    """The text with a value of its own in each free field, and those values."""
    analysis, marks, values = document.analysis, count(70001), []
    skipped = set(series_values(document.source))
    pieces = list(document.source.pieces)
    for index, piece in enumerate(pieces):
        if piece[:3] in ENVELOPE or document.source.number(index) in skipped:
            continue
        if not document.source.is_segment(index) or piece.startswith("RFF+Z13"):
            continue
        subject = analysis.subject(index)
        segment = subject.segment
        for field in subject.spec.fields:
            # A short value may be a code that an outline does not list.
            is_text = field.id in TEXTS and len(segment.value(*field.place)) > 3
            is_number = field.id in NUMBERS and segment.value(*field.place)
            if (is_text or is_number) and not field.codes:
                values.append(f"{'X' if is_text else ''}{next(marks)}")
                segment = segment.with_value(*field.place, values[-1])
        pieces[index] = written(segment, document.source.notation(index)) + "\n"
    return "".join(pieces), values


@pytest.fixture
def left_out(cli, tmp_path):
    """For each text, the segments without a fact and the planted values that are not shown."""

    def summaries(texts, *options):
        for number, text in enumerate(texts):
            (tmp_path / f"{number:04}.edi").write_text(text, "latin-1", newline="")
        paths = [tmp_path / f"{number:04}.edi" for number in range(len(texts))]
        return cli("summary", *paths, *options)[1].decode()

    def run(texts):
        documents = {name: opened(text) for name, text in texts.items()}
        seeded = {name: planted(document) for name, document in documents.items()}
        lacking = {name: [] for name in texts}
        seeded_texts = [text for text, _values in seeded.values()]
        for versions in (list(texts.values()), seeded_texts):
            files = json.loads(summaries(versions, "--json"))["files"]
            for (name, document), file in zip(documents.items(), files, strict=True):
                lacking[name] += without_a_fact(document.source, file)
                if versions is seeded_texts:
                    lacking[name] += not_shown(seeded[name][1], file)
        return {name: found for name, found in lacking.items() if found}

    return run


def all_facts(file):
    return list(nested([*file["facts"], *(f for t in file["transactions"] for f in t["facts"])]))


def without_a_fact(source, file):
    known = {number for fact in all_facts(file) for number in fact["segments"]}
    known.update(series_values(source))
    return [
        source.pieces[index].strip()
        for index in range(len(source))
        if source.is_segment(index) and source.tag(index) not in ENVELOPE
        if source.number(index) not in known
    ]


def not_shown(values, file):
    """A value counts only if a clerk reads it: in the text of a transaction or of a head."""
    heads = (f"{fact['label']} {fact['text']}" for fact in nested(file["facts"]))
    text = " ".join((*heads, *(transaction["text"] for transaction in file["transactions"])))
    shown = set(re.findall(r"X?7[0-9]{4}", text.replace(",", "")))
    return [value for value in values if value not in shown]


def test_every_use_case_with_all_optional_parts(left_out):
    library = Library()
    texts = {}
    for kind, version, identifier in sample(market.todays_use_cases(library), 8):
        request = new.Request(library.guide(kind, version), identifier, is_full=True)
        texts[f"{kind} {version} {identifier}"] = new.make(library, request).source.text()
    assert left_out(texts) == {}


def test_every_shared_message(left_out, corpus):
    paths = sorted(corpus.glob("*messages/**/*.edi"))
    assert left_out({p: p.read_bytes().decode("latin-1") for p in sample(paths, 25)}) == {}


def test_the_built_in_guides_and_the_answers(left_out):
    answers = {
        "CONTRL": contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2", "UCS+6+13"),
        "APERAK": aperak(*error("Z29", "Ortsangabe:LOC?+172", "Inhalt"), *error("Z10", "", "4711")),
    }
    assert left_out(EXAMPLES | answers) == {}


ODD_SEGMENTS = ("XYZ+ODD1+ODD2:ODD3", "FII+BK+ODD4", "DTM+Z99:ODD5:102", "CAV+ZZZ:::ODD6++ODD7")


@pytest.mark.parametrize("version", ["as it is", "of which there is no guide", "of no known type"])
def test_unknown_and_misplaced_segments(cli, tmp_path, version):
    chance, texts = (
        random.Random(2),
        [*CURRENT, market.load_profile(), EXAMPLES[next(iter(EXAMPLES))]],
    )
    for number, text in enumerate(texts):
        if version != "as it is":
            kind = r"\2" if version == "of which there is no guide" else "NOBODY"
            text = re.sub(r"(UNH\+\w+\+)(\w+)(:\w+:\w+:\w+):[\w.]+", rf"\1{kind}\3:0.1", text)
        lines = text.splitlines()
        for segment in ODD_SEGMENTS:
            lines.insert(chance.randrange(4, len(lines) - 1), f"{segment}'")
        (tmp_path / f"{number}.edi").write_text(recounted("\n".join(lines)), "latin-1")
        said = cli("summary", tmp_path / f"{number}.edi")[1].decode()
        assert [n for n in range(1, 8) if f"ODD{n}" not in said] == [], lines


def test_a_position_that_a_misplaced_segment_cuts_in_two(left_out):
    invoice = market.invoices(1).replace("MOA+203", "UNS+S'\nMOA+203", 1)
    assert left_out({"invoice": invoice}) == {}


@pytest.mark.parametrize("status", ["", "STS+E01++A99:E_0622'"])
def test_a_value_in_an_unused_field_of_a_remark(cli, tmp_path, status):
    message = f"UNH+1+UTILMD:D:11A:UN:S2.2'IDE+24+1'{status}FTX+ACB+ODD1++ODD2'UNT+5+1'"
    (tmp_path / "a").write_text(message)
    said = cli("summary", tmp_path / "a")[1].decode()
    assert "ODD1" in said and "ODD2" in said
