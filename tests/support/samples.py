"""The built-in examples, and ways to vary them and to read the result."""

from edieditor.document.document import Document
from edieditor.document.views import tree
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.settings import Settings

EXAMPLES = {
    path.stem: path.read_bytes().decode("latin-1")
    for path in sorted(resource("examples").glob("*.edi"))
}
ORDERS = EXAMPLES["ORDERS-1.1j-every-segment"]
ORDRSP = EXAMPLES["ORDRSP-1.0-every-segment"]
REQOTE = EXAMPLES["REQOTE-1.0-every-segment"]
CLEARING_LIST = EXAMPLES["ORDERS-1.0-Lieferantenclearingliste"]
ASSIGNMENT_LIST = EXAMPLES["ORDERS-1.0-Bilanzkreiszuordnungsliste"]
DAILY, MONTHLY, READING = (
    EXAMPLES[f"REQDOC-2.1-{name}"] for name in ("Tageslastgang", "Monatslastgang", "Zaehlerstand")
)


def built_in_guides(answers=False):
    """Those that have examples, or with `answers` all."""
    names = (path.stem.split("-") for path in sorted(resource("guides").glob("*.json")))
    names = (name for name in names if answers or name[0] not in ("APERAK", "CONTRL"))
    return [Library(Settings()).guide(*name) for name in names]


def opened(content):
    data = content if isinstance(content, bytes) else content.encode("latin-1")
    return Document.from_bytes(data, Library())


def recounted(text):
    """For a file of one message, one segment per line."""
    lines = text.splitlines()
    tags = [line[:3] for line in lines]
    if "UNH" in tags and "UNT" in tags:
        start, end = tags.index("UNH"), tags.index("UNT")
        lines[end] = f"UNT+{end - start + 1}+" + lines[end].split("+")[2]
    return "\n".join(lines) + "\n"


def changed(text, *pairs):
    """`text` with each `old, new` replaced once, and UNT's count right."""
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return recounted(text)


def without(text, *starts):
    assert all(f"\n{start}" in text for start in starts)
    return recounted("\n".join(x for x in text.splitlines() if not x.startswith(starts)))


def findings(content):
    document = content if isinstance(content, Document) else opened(content)
    return [finding.as_json() for finding in document.analysis.findings()]


def findings_in_its_day(content):
    """Without the warning that a message in an old version earns for today's date."""
    return [finding for finding in findings(content) if finding["rule"] != "version-not-in-force"]


def places(content):
    return [
        (f["rule"], f["segment"], f["tag"], f["element"], f["component"]) for f in findings(content)
    ]


def rules(content):
    return [finding["rule"] for finding in findings(content)]


def values(document):
    source = document.source
    segments = map(source.segment, filter(source.is_segment, range(len(source))))
    return [(segment.tag, segment.elements) for segment in segments]


def index_of(document, start):
    return next(i for i, piece in enumerate(document.source.pieces) if piece.startswith(start))


def node_of(document, start, up=0):
    """The node of the first segment that begins so, or the one `up` levels above it."""
    return tree.path_to(document.analysis, index_of(document, start))[-1 - up]


def all_nodes(document, parent=None):
    for node in tree.children(document.analysis, parent or tree.root(document.analysis)):
        yield node
        yield from all_nodes(document, node)


def large_orders(positions):
    """An ORDERS 1.1j with four segments in each position."""
    head = ORDERS[: ORDERS.index("LIN+")]
    body = "".join(
        f"LIN+{n}++99000100{n:05}:Z01'\nQTY+145:{n % 97 + 1}:H87'\nMOA+203:{n}.50'\n"
        f"RFF+Z09:G{n * 7}'\n"
        for n in range(1, positions + 1)
    )
    return recounted(head + body + ORDERS[ORDERS.index("UNS+") :])
