"""A reply answers each period of its request."""

import re

from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.replies import replied
from tests.support.requests import checked_with, request
from tests.support.samples import findings


def test_a_reply_has_a_status_for_each_period():
    library, asking = Library(Settings()), request(periods=3)
    text = replied(Document.from_text(asking, library)).source.text()
    assert re.findall(r"STS\+E01\+.*:(\d)'", text) == ["1", "2", "3"]
    checked = checked_with(library, text, asking)
    assert checked.assumptions.requests.by_key
    assert findings(checked) == []
