"""Brings the text of a condition into one spelling, before it is read."""

import re

_LABEL = r" ?\((?![^()]*\b(?:[Ww]enn|außer|sofern|falls)\b)(?:[^()]|\([^()]*\))*\)"

# The slips and the odd turns of phrase in BDEW's AHBs, each with its usual wording.
_MENDED = (
    (r"^\[(?=Wenn)", ""),
    (r"\bS(?=\d+ LIN)", "SG"),
    (r"\b(SG\d+)\+(?=SEQ)", r"\1 "),
    (r"\bSG8\+(?=Z\w\w\b)", "SG8 SEQ+"),
    (r"\b(CCI|CAV)[ =](?=[EZ][0-9A-Z]{2}\b)", r"\1+"),
    (r" in dieser SG(?= vorhanden)", ""),
    (r"Zeitraum ID", "Zeitraum-ID"),
    (r"\b(de[rm]) selben (?=Zeitraum)", r"\1selben "),
    (r"\bmindesten\b|\bmind\.", "mindestens"),
    (r"(?<=\d-) (?=\d)", ""),
    (r"(?<=\b\d\.) (?=\d\d?\.\d{4})", ""),
    (r"\bWorhanden", "vorhanden"),
    (r"^(?=[A-Z]{3}\+\S+ vorhanden$)", "Wenn "),
    # Segments that are not written as their MIG has them. The label in the AHB says what is meant.
    (r"\+XXX\+", "+xxx+"),
    (r"STS\+7\+\+ZA0\b", "STS+7++ZAO"),
    (r"STS(?:\+E01\+(?=\w)|\+\+(?=A\d\d))", "STS+E01++"),
    (r"IMD\+(?=Z36\+)|IMD\+\+\+(?=Z64)", "IMD++"),
    (r"FTX\+ABO\+(?=Z)", "FTX+ABO++"),
    (r"CAV\+ZD4\+", "CAV+ZD4:::"),
    (r"(?<=PIA\+5\+\d-b):", "?:"),
    # A label that has lost one bracket, or both.
    (r"(?<=[A-Z0-9]) \([^()]*? (?=im DE\d{4}|[≥≤] |[A-Z]{3}\+)(?![^(]*\))", " "),
    (r"^([^(]*DE\d{4}) [^()]*\)", r"\1"),
    (r"(Code [A-Z0-9]{3})(?: [a-z]+e)? [A-Z][a-zäöüß]+(?= vorhanden)", r"\1"),
    (r"(?<=RFF) Referenz auf die \w+", ""),
    (r"Code der Produkteigenschaft (?:\(\w+\) )?", "Code "),
    (r"(DE\d{4}) ([A-Z]{3}/\w+ vorhanden)", r"\1 = \2"),
    (r"(SG\d+) mit (\w{3}) in ([A-Z]{3}) (DE\d{4})", r"\1 \3 \4 = \2"),
    (r"im (DE\d{4}) des ([A-Z]{3}) (\w{3}) vorhanden", r"\2 \1 = \3 vorhanden"),
    (r"(\d+)-stelliger Meldepunkt im (SG\d+ LOC\+\w+)", r"\2 DE3225 genau \1 Stellen"),
    (r"^Für die ID im (SG\d+ LOC\+\w+) DE3225, wenn", r"Wenn \1 vorhanden und"),
)


def plain(text: str) -> str:
    """Without the labels in brackets, which only name what stands before them, and mended."""
    text = re.sub('["„“”]', "", " ".join(text.split()))
    # The definition of UB1 or UB2 is printed under the last condition of a table.
    text = re.sub(r" \[UB\d\] \(+\[.*", "", text)
    # Here the label is all that tells which of the groups is meant.
    text = re.sub(r"(mehr als ein SG\d+) \(([^()]+)\)", r"\1 namens \2", text)
    text = re.sub(rf"(?<=[A-Z0-9+])(?:{_LABEL})+", " ", text).replace(" ,", ",")
    text = re.sub(r"\b(DE|SG) (?=\d)", r"\1", text)
    text = re.sub(r" ?/ ?", "/", " ".join(text.split()))
    text = re.sub(r"(?<=[A-Z]{3}) \+", "+", text)
    text = re.sub(r"(?<=[+:]) (?!SG\d|DE\d|[A-Z]{3}\+)(?=[A-Z0-9_]+\b)", "", text)
    for slip, usual in _MENDED:
        text = re.sub(slip, usual, text)
    return text.rstrip(" .")
