"""Rejections of the ORDERS example, written by hand."""

from edieditor.clearing import report
from edieditor.meaning import answers
from tests.support.samples import opened, recounted

HEAD = "UNA:+.? '\nUNB+UNOC:3+9900123000005:500+9900259000002:500+191203:1400+ANS1'\n"
UCI = "UCI+REF1+9900259000002:500+9900123000005:500+"
UCM = "UCM+1+ORDERS:D:09B:UN:1.1j+4"


def _file(*segments):
    return recounted(HEAD + "".join(f"{s}'\n" for s in (*segments, "UNT+0+1", "UNZ+1+ANS1")))


def contrl(*segments):
    return _file("UNH+1+CONTRL:D:3:UN:2.0b", *segments)


def aperak(*segments, kind="313", reference="REF1", accepted=""):
    head = ("UNH+1+APERAK:D:07B:UN:2.1i", f"BGM+{kind}+B1", "DTM+137:201912031400?+00:303")
    about = (f"RFF+ACE:{reference}", "DTM+171:201912031315?+00:303")
    about += (f"RFF+AGO:{accepted}",) if accepted else ()
    return _file(*head, *about, "NAD+MS+9900123000005::293", "NAD+MR+9900259000002::293", *segments)


def error(code, place="", content="", message="1"):
    quoted = [f"FTX+ABO+++{content}"] * bool(content)
    return (
        f"ERC+{code}",
        *quoted,
        f"RFF+ACW:{message}",
        "RFF+AGO:MKIDI5422",
        *[f"FTX+Z02+++{place}"] * bool(place),
    )


def explained(rejection, original):
    documents = (d if hasattr(d, "analysis") else opened(d) for d in (rejection, original))
    answer, analysis = (document.analysis for document in documents)
    return report.explanation(answers.read(answer), analysis)


def positions(rejection, original):
    errors = explained(rejection, original)["errors"]
    return [(e["code"], e["segment"], e["element"], e["component"]) for e in errors]
