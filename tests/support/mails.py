"""Mails and archives around a message."""

import io
import struct
import zipfile
from email.message import EmailMessage

_END, _FREE, _FAT = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_TNEF = struct.pack("<I", 0x223E9F78)


def eml(*attachments, body="Guten Tag", encoding="base64", subtype="plain"):
    """An attachment is a name and bytes."""
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "Zacharias Quendlin <zq@example.org>", "Übertragung"
    mail.set_content(body, subtype=subtype)
    for name, data in attachments:
        mail.add_attachment(data, "application", "octet-stream", filename=name, cte=encoding)
    return bytes(mail)


def zipped(*members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return stream.getvalue()


def winmail(*attachments, in_properties=False):
    """By Microsoft's MS-OXTNEF. An attachment that is such a file itself is an attached mail."""

    def attribute(level, number, value):
        checksum = struct.pack("<H", sum(value) % 65536)
        return struct.pack("<BII", level, number, len(value)) + value + checksum

    def sized(kind, number, value):
        return struct.pack("<HHII", kind, number, 1, len(value)) + value + bytes(-len(value) % 4)

    file = _TNEF + b"\1\0" + attribute(1, 0x89006, b"\0\0\1\0")
    for name, data in attachments:
        file += attribute(2, 0x69002, bytes(14))
        file += attribute(2, 0x18010, name[:8].encode("cp1252") + b"\0")
        properties = [
            struct.pack("<HHI", 3, 0x3705, 1),
            struct.pack("<HH16xII4sI3I", 0x1003, 0x8000, 1, 2, b"x", 3, 7, 8, 9),
            sized(0x1F, 0x3707, f"{name}\0".encode("utf-16-le")),
        ]
        if data.startswith(_TNEF):
            properties.append(sized(0x0D, 0x3701, bytes(16) + data))
        elif in_properties:
            properties.append(sized(0x102, 0x3701, data))
        else:
            file += attribute(2, 0x6800F, data)
        file += attribute(2, 0x69005, struct.pack("<I", len(properties)) + b"".join(properties))
    return file


def outlook_tree(*attachments, body="Guten Tag"):
    """An attachment's data may be another such tree, for a mail that is attached."""
    tree = {"__substg1.0_1000001F": body.encode("utf-16-le")}
    for number, (name, data) in enumerate(attachments):
        kind = "000D" if isinstance(data, dict) else "0102"
        tree[f"__attach_version1.0_#{number:08X}"] = {
            "__substg1.0_3707001F": name.encode("utf-16-le"),
            f"__substg1.0_3701{kind}": data,
        }
    return tree


def msg(*attachments, body="Guten Tag"):
    return _compound_file(outlook_tree(*attachments, body=body))


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def add(self, data):
        first, count = len(self.table), -(-len(data) // self.size)
        self.data += data.ljust(count * self.size, b"\0")
        self.table += [*range(first + 1, first + count), _END][:count]
        return first if count else _END

    def packed_table(self):
        return struct.pack(f"<{len(self.table)}I", *self.table)


def _compound_file(tree):
    """By Microsoft's MS-CFB, with each storage's members in a chain of right siblings."""
    large, small, entries = _Sectors(512), _Sectors(64), []

    def enter(name, content):
        entry = {"name": name, "right": _FREE, "child": _FREE, "start": 0, "size": 0, "kind": 1}
        at = len(entries)
        entries.append(entry)
        if isinstance(content, dict):
            before, link = entry, "child"
            for inner in sorted(content, key=lambda key: (len(key), key.upper())):
                before[link] = enter(inner, content[inner])
                before, link = entries[before[link]], "right"
        else:
            start = (small if len(content) < 4096 else large).add(content)
            entry.update(kind=2, start=start, size=len(content))
        return at

    enter("Root Entry", tree)
    entries[0].update(kind=5, start=large.add(small.data), size=len(small.data))
    small_table = large.add(small.packed_table() + b"\xff" * (-4 * len(small.table) % 512))
    directory = large.add(b"".join(map(_entry, entries)))
    count = len(large.table) // 127 + 1
    tables = range(len(large.table), len(large.table) + count)
    large.table += [_FAT] * count
    head = (
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H6x", 62, 3, 0xFFFE, 9, 6)
    )
    head += struct.pack(
        "<9I", 0, count, directory, 0, 4096, small_table, -(-len(small.table) // 128), _END, 0
    )
    head += struct.pack(f"<{count}I", *tables)
    return head.ljust(512, b"\xff") + large.data + large.packed_table().ljust(count * 512, b"\xff")


def _entry(entry):
    name = entry["name"].encode("utf-16-le") + bytes(2)
    links = (_FREE, entry["right"], entry["child"])
    return struct.pack(
        "<64sHBB3I36xIQ", name, len(name), entry["kind"], 1, *links, entry["start"], entry["size"]
    )
