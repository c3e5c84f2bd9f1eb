"""The result of the search for embedded parts as the model keeps it, with what it rested on."""

import json
from collections.abc import Mapping
from typing import NamedTuple
from zlib import crc32

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.assessment import Assessment


class StoredSearch(NamedTuple):
    enclosures: dict[int, int]  # by embedded element
    lives: str  # checksums
    shapes: str


def store_search(assessment: Assessment, enclosures: Mapping[int, int], shapes: str) -> Change:
    inventory = assessment.inventory
    by_global_id = {
        inventory.subjects[inner].global_id: inventory.subjects[outer].global_id for inner, outer in enclosures.items()
    }
    text = json.dumps({"hosts": by_global_id, "lives": lives_checksum(assessment), "shapes": shapes}, sort_keys=True)
    return Change((Edit(inventory.project_id, keys.EMBEDDED_SEARCH, Value(text)),))


def stored_search(inventory: Inventory) -> StoredSearch | None:
    """Return the stored search, or None if the solids were never searched. Deleted elements are left out."""
    try:
        stored = json.loads(inventory.setting(keys.EMBEDDED_SEARCH, ""))
        ids = {inventory.subjects[id_].global_id: id_ for id_ in inventory.elements}
        pairs = stored["hosts"].items()
        enclosures = {ids[inner]: ids[outer] for inner, outer in pairs if inner in ids and outer in ids}
        return StoredSearch(enclosures, stored["lives"], stored["shapes"])
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def lives_checksum(assessment: Assessment) -> str:
    """Return a checksum of the lives that the search compares."""
    inventory = assessment.inventory
    lives = (
        f"{inventory.subjects[id_].global_id} {life:.2f}"
        for id_, result in assessment.in_scope.items()
        if (life := result.estimate.longest_life)
    )
    return f"{sum(crc32(each.encode(errors='replace')) for each in lives):x}"
