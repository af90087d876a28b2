"""Every text has its German, and the compiled catalogue is the current one."""

import ast
import gettext
import string
from pathlib import Path

from babel.messages.pofile import read_po

import edieditor
from edieditor.locations import resource

CATALOGUE = resource("translations", "de", "LC_MESSAGES", "edieditor.po")


def _messages():
    with CATALOGUE.open("rb") as stream:
        return [message for message in read_po(stream) if message.id]


def _placeholders(text):
    return {name for _text, name, _format, _conversion in string.Formatter().parse(text) if name}


def test_the_catalogue_has_just_the_texts_of_the_source():
    texts = {
        node.args[0].value
        for path in Path(edieditor.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("_", "N_", "ngettext")
        and isinstance(node.args[0], ast.Constant)
    }
    assert texts == {m.id[0] if m.pluralizable else m.id for m in _messages()}


def test_every_text_is_translated_with_its_placeholders_and_compiled():
    compiled = gettext.translation("edieditor", resource("translations"), ["de"])
    for message in _messages():
        if message.pluralizable:
            original, german = message.id[1], compiled.ngettext(*message.id, 2)
            assert german == message.string[1]
        else:
            original, german = message.id, compiled.gettext(message.id)
            assert german == message.string
        assert _placeholders(german) == _placeholders(original), original
