"""A document that is sent only to say that there is none."""

from edieditor.i18n import _
from edieditor.meaning.content.content import Content

_STATUS, _UNAVAILABLE = (5, 1), "11"


def mark_if_unavailable(content: Content, consequence: str) -> None:
    """At the very top. What it means depends on the family (AHB, BGM 1373)."""
    for part in content.find("BGM"):
        status = part.field(_STATUS, _("Document not available"))
        if status and status.value == _UNAVAILABLE:
            content.top.insert(0, status._replace(text=consequence, copied=""))
