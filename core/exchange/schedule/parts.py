"""Rows that are about one part of an element. They are written and read as if that part were the element."""

from collections.abc import Iterable
from dataclasses import replace

from ...actions.values import checked_parts
from ...fields.table import FIELDS, PART_FIELDS
from ...method.inputs import keys
from ...method.inputs.inventory import Inventory, Kind
from .matching import RowMatcher

PART = "part"
PART_KEYS = frozenset(field.key for field in PART_FIELDS.values())


def as_part(inventory: Inventory, part: str) -> Inventory:
    """Return a view in which elements and types state only what they state for this part."""
    values = {
        id_: {keys.split(key)[0]: value for key, value in stated.items() if keys.split(key)[1] == part}
        if inventory.subjects[id_].kind in (Kind.OCCURRENCE, Kind.TYPE)
        else stated
        for id_, stated in inventory.values.items()
    }
    return replace(inventory, values=values)


def subjects_by_part(matcher: RowMatcher, subject_ids: Iterable[int], part: str) -> dict[str, list[int]]:
    """Return those of a row's subjects that have its part, by their own spelling of that name."""
    names, _ = checked_parts(matcher.inventory, subject_ids, FIELDS[keys.ROLE], part)
    return {name: [id_ for id_ in names if names[id_] == name] for name in dict.fromkeys(names.values())}
