"""The standard structures of a Lokationsbündel, and the places that objects have in them."""

from typing import NamedTuple

from edieditor.values.code_tables import name_of, table


class BundleObject(NamedTuple):
    code: str
    name: str
    kind: str
    """`NeLo`, `MeLo`, `MaLo` or `TR`."""
    level: int
    """1 is next to the grid."""
    direction: str
    """`consumption`, `generation` or `both`. A Netzlokation has none."""
    function: str
    """Of a Messlokation `grid`, `series` or `difference`, and of a resource perhaps `storage`."""


class Structure(NamedTuple):
    code: str
    name: str
    objects: tuple[BundleObject, ...]
    """Those that it may have."""


def bundle_object(code: str) -> BundleObject | None:
    row = table("bundle-objects").get(code)
    if row is None:
        return None
    direction, function = row.get("direction", ""), row.get("function", "")
    return BundleObject(code, name_of(row), row["kind"], int(row["level"]), direction, function)


def structure(code: str) -> Structure | None:
    row = table("bundle-structures").get(code)
    if row is None:
        return None
    objects = filter(None, map(bundle_object, row["objects"].split()))
    return Structure(code, name_of(row), tuple(objects))
