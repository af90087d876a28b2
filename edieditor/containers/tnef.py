"""The attachments in a `winmail.dat`, into which Outlook packs them, by Microsoft's MS-OXTNEF."""

from collections.abc import Iterator

from edieditor import limits
from edieditor.containers.parts import Budget, Enclosed, LimitReached, require_mail_size
from edieditor.i18n import _, counted
from edieditor.syntax.encoding import decode

SIGNATURE = bytes.fromhex("789f3e22")

# The attributes of an attachment, each with its type in the upper half. The first one opens it.
_RENDERING, _TITLE, _DATA, _PROPERTIES = 0x69002, 0x18010, 0x6800F, 0x69005
_DATA_PROPERTY, _LONG_NAME, _FIRST_NAMED = 0x3701, 0x3707, 0x8000
_OBJECT, _UNICODE, _MULTIPLE = 0x0D, 0x1F, 0x1000
_FIXED_SIZES = {2: 4, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 4, 0x14: 8, 0x40: 8, 0x48: 16}
"""By a property's type. Values of the other types begin with their length."""
_GUID = 16


class _Fields:
    """Reads one field after the other. It raises EOFError at one that is cut off."""

    def __init__(self, data: bytes, budget: Budget) -> None:
        self._data, self._budget, self._at = data, budget, 0

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, size: int) -> bytes:
        self._budget.tnef_fields += 1
        if self._budget.tnef_fields > limits.TNEF_FIELDS:
            text = _("The winmail.dat has more than {count} fields.")
            raise LimitReached(text.format(count=counted(limits.TNEF_FIELDS)))
        if size > self.left:
            raise EOFError
        self._at += size
        return self._data[self._at - size : self._at]

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little")

    def padded(self) -> bytes:
        value = self.take(self.number())
        self.take(-len(value) % 4)
        return value


def attachments(data: bytes, budget: Budget) -> list[Enclosed]:
    """An attached mail is such a file itself."""
    require_mail_size(data)
    budget.spend(len(data))
    fields, found = _Fields(data, budget), list[Enclosed]()
    try:
        fields.take(len(SIGNATURE) + 2)
        while fields.left > len(b"\r\n"):  # Some mail programs add a line break.
            _level, attribute = fields.number(1), fields.number()
            value, checksum = fields.take(fields.number()), fields.number(2)
            if attribute == _RENDERING:
                found.append(Enclosed(""))
            elif found and attribute == _TITLE:
                found[-1] = found[-1]._replace(name=decode(value)[0].rstrip("\0"))
            elif found and attribute == _DATA:
                is_whole = sum(value) % 0x10000 == checksum
                found[-1] = found[-1]._replace(data=value) if is_whole else _damaged(found[-1].name)
            elif found and attribute == _PROPERTIES:
                found[-1] = _with_properties(found[-1], _Fields(value, budget))
    except EOFError:
        found.append(_damaged(""))
    return found


def _damaged(name: str) -> Enclosed:
    text = _("The winmail.dat (TNEF) is damaged. Ask the sender for a mail in plain text.")
    return Enclosed(name, problem=text)


def _with_properties(attachment: Enclosed, fields: _Fields) -> Enclosed:
    for number, kind, value in _properties(fields):
        if number == _LONG_NAME:
            name = value.decode("utf-16-le", "replace") if kind == _UNICODE else decode(value)[0]
            attachment = attachment._replace(name=name.rstrip("\0"))
        elif number == _DATA_PROPERTY:
            attachment = attachment._replace(data=value[_GUID:] if kind == _OBJECT else value)
    return attachment


def _properties(fields: _Fields) -> Iterator[tuple[int, int, bytes]]:
    """Number, type and value of each."""
    for _property in range(fields.number()):
        kind, number = fields.number(2), fields.number(2)
        if number >= _FIRST_NAMED:
            fields.take(_GUID)
            _name = fields.padded() if fields.number() else fields.number()
        size = _FIXED_SIZES.get(kind & ~_MULTIPLE)
        for _value in range(1 if size and not kind & _MULTIPLE else fields.number()):
            yield number, kind, fields.take(size) if size else fields.padded()
