"""Varies a valid message as the market does. Each change goes by the AHB, not by our check."""

import random
import re
from collections import Counter
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import product

from edieditor.crafting import new
from edieditor.document.views import tree
from edieditor.guides.use_cases import transaction_groups
from edieditor.locations import resource
from edieditor.values.identifiers import bdew_check_digit
from tests.support import profiles
from tests.support.samples import all_nodes, recounted


def todays_use_cases(library):
    return [
        (kind, version, identifier)
        for kind in sorted({pair.type for pair in library.pairs})
        for version in library.in_force(kind)
        for identifier in library.use_case_editions(kind, version)
    ]


def _keys(expression):
    return [
        key
        for key in re.findall(r"\[(\w+)", expression.text)
        if not re.fullmatch(r"[5-8]\d\d", key)
    ]


def _expressions(use_case, entry):
    for inner in (entry, *(entry.walk() if hasattr(entry, "walk") else ())):
        if rule := use_case.rules.get(inner):
            yield rule.expression
            for field in rule.fields.values():
                yield from filter(None, (field.expression, *field.codes.values()))


def _parts(document):
    """Each segment and group of the one message, with its rule. Of a series, the first two."""
    use_case, seen = document.analysis.messages[0].verdict.use_cases[0], Counter()
    for node in all_nodes(document):
        is_part = node.kind in (tree.NodeKind.GROUP, tree.NodeKind.SEGMENT)
        if is_part and node.entry in use_case.rules and not node.entry.is_trigger:
            seen[node.entry] += 1
            if seen[node.entry] <= 2:
                yield node, use_case


def _renumbered(text, original):
    """Position numbers run on, and each transaction has a number of its own."""
    lines, count = text.splitlines(), 0
    for at, line in enumerate(lines):
        if line.startswith(("DOC+", "IDE+", "PGI+", "NAD+DP")) and "LIN+1" in "".join(lines[at:]):
            count = 0 if _restarts(lines, at) else count
        if line.startswith("LIN+") and not _are_all_first(original):
            count += 1
            lines[at] = re.sub(r"^LIN\+\d+", f"LIN+{count}", line)
    count = iter(range(1, len(lines)))
    numbered = (
        re.sub(r"^(CNI|EQD\+\w+)\+\d+", lambda m: f"{m[1]}+{next(count)}", line) for line in lines
    )
    return recounted(
        "\n".join(re.sub(r"^(IDE\+24\+)", rf"\g<1>{n}", x) for n, x in enumerate(numbered))
    )


def _are_all_first(original):
    """Some use cases give each kind of position the number 1."""
    return sum(piece.startswith(("LIN+1+", "LIN+1'")) for piece in original) > 1


def _restarts(lines, at):
    return not lines[at].startswith("NAD") or "MSCONS" in lines[2]


def with_groups_repeated(document):
    """Every part twice that the MIG lets repeat, and on whose number the AHB has nothing to say."""
    pieces = list(document.source.pieces)
    transactions = transaction_groups(document.analysis.messages[0].guide)
    for node, use_case in sorted(_parts(document), key=lambda part: -part[0].start):
        entry = node.entry
        stated = [use_case.rules[entry].expression, *_expressions(use_case, entry.first)]
        inner = [key for e in _expressions(use_case, entry) for key in _keys(e)]
        is_counted = any("P" in key or len(key) == 4 for e in stated for key in _keys(e))
        texts = " ".join(use_case.conditions.get(key, "") for key in inner)
        is_compared = re.search(
            r"genau \w+ ?[mM]al|Wert: 1\b|eindeutig|weitere|mehr als|Wiederholungshäufigkeit|je "
            r"(SG4|UNH)",
            texts,
        )
        is_named = re.search(
            rf"(jede|mehr als ein|nur eine).{{0,60}}{entry.first.tag}",
            " ".join(use_case.conditions.values()),
        )
        # "Je SG8 SEQ+Z13 ist genau einmal …" asks for another group beside each repeat.
        codes = "|".join(entry.first.fields[0].codes) if entry.first.fields else ""
        is_named = is_named or re.search(
            rf"Je SG8 SEQ\+({codes or '-'}).{{0,60}} einmal die Segmentgruppe",
            " ".join(use_case.conditions.values()),
        )
        has_unique = any(field.rule == "unique" for field in entry.first.fields)
        is_free = entry in transactions or not (is_compared or is_named)
        if entry.max > 1 and is_free and not (is_counted or has_unique):
            yield _renumbered("".join([*pieces[: node.stop], *pieces[node.start :]]), pieces)


def without_optional_parts(document):
    """One at a time, each Kann or Soll that no condition mentions."""
    pieces = document.source.pieces
    for node, use_case in _parts(document):
        words = {word for word, _tree in use_case.rules[node.entry].expression.parts or [("?", 0)]}
        tags = {piece[:3] for piece in pieces[node.start : node.stop]}
        texts = [text for key, text in use_case.conditions.items() if not 500 <= int(key) < 1000]
        if words <= {"Soll", "Kann"} and not any(tag in text for tag in tags for text in texts):
            yield _renumbered("".join(pieces[: node.start] + pieces[node.stop :]), pieces)


def with_substitute_values(text, every=3):
    """A load profile in which some values are estimated, as after a meter's failure."""
    count = iter(range(len(text)))

    def estimated(match):
        if next(count) % every:
            return match[0]
        return f"QTY+67{match[1]}STS+Z32++Z92'\nSTS+Z40++Z74'\n"

    changed = re.sub(r"QTY\+220(.*\n.*\n.*\n)", estimated, text)
    head, *messages = changed.split("UNH+")
    return head + "".join(recounted(f"UNH+{message}") for message in messages)


def load_profile(days=1, number=1):
    start = profiles.midnight(2026, 10, 24)
    end = profiles.midnight(*(start + timedelta(days=days, hours=6)).timetuple()[:3])
    text = profiles.interchange(profiles.message(start, end, number))
    return in_todays_version(text)


def in_todays_version(text):
    return text.replace("2.4c", "2.5").replace("20260501", "20261201").replace("260501:", "261201:")


def numbered_location(number):
    stem = str(5_000_000_000 + number * 7)
    return stem + bdew_check_digit(stem)


def registrations(library, count):
    """A UTILMD S2.2 whose transactions differ in use case, optional parts, IDs, names and dates."""
    pool, chance = [], random.Random(1)
    for identifier, is_full in product(("55001", "55077", "55600"), (False, True)):
        made = new.make(
            library, new.Request(library.guide("UTILMD", "S2.2"), identifier, is_full=is_full)
        )
        for text in (made.source.text(), *without_optional_parts(made)):
            pool.append(text[text.index("IDE+") : text.index("UNT+")])
    head, tail = text[: text.index("IDE+")], text[text.index("UNT+") :]
    transactions = []
    for number in range(count):
        body = re.sub(r"IDE\+24\+\w+", f"IDE+24+V{number}", chance.choice(pool))
        body = re.sub(r"(LOC\+Z16\+)\d+", rf"\g<1>{numbered_location(number)}", body)
        body = re.sub(r"(NAD\+\w+\+[^+]*\+[^+]*\+)[^+:']+", rf"\g<1>Name {number}", body)
        day = profiles.stamp(profiles.midnight(2040, chance.randint(1, 12), chance.randint(1, 28)))
        transactions.append(re.sub(r"(DTM\+93:)[^']+", rf"\g<1>{day}", body))
    return recounted(head + "".join(transactions) + tail)


def invoices(count):
    """INVOIC 2.8e with one to eight positions each, whose amounts differ and add up."""
    text = resource("examples/current/INVOIC-2.8e-Netznutzungsrechnung.edi").read_text("latin-1")
    envelope, head = text[: text.index("UNH+")], text[text.index("BGM+") : text.index("LIN+")]
    period, chance = "".join(re.findall(r"DTM\+15[56].*\n", head)), random.Random(2)
    messages = []
    for number in range(1, count + 1):
        body = re.sub(r"(LOC\+172\+)\d+", rf"\g<1>{numbered_location(number)}", head)
        body = body.replace("100234", str(number)).replace("Musterweg::12", f"Musterweg::{number}")
        net = Decimal(0)
        for position in range(1, chance.randint(1, 8) + 1):
            quantity, price = chance.randint(1, 9000), Decimal(chance.randint(1, 2000)) / 10_000
            net += (amount := _cents(quantity * price))
            body += (
                f"LIN+{position}++1-02-0-00{position}:Z09'\nQTY+47:{quantity}:KWH'\n{period}"
                f"MOA+203:{amount}'\nPRI+CAL:{price}'\nTAX+7+VAT+++:::19+S'\n"
            )
        tax = _cents(net * 19 / 100)
        body += (
            f"UNS+S'\nMOA+77:{net + tax}'\nMOA+9:{net + tax}'\nTAX+7+VAT+++:::19+S'\n"
            f"MOA+125:{net}'\nMOA+161:{tax}'\n"
        )
        messages.append(recounted(f"UNH+{number}+INVOIC:D:06A:UN:2.8e'\n{body}UNT+0+{number}'\n"))
    return envelope + "".join(messages) + re.sub(r"\+1\+", f"+{count}+", text[text.index("UNZ+") :])


def _cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)
