"""When an element or one of its parts was installed, and how much of its life is left."""

from datetime import date
from typing import NamedTuple

from ..inputs import keys
from ..inputs.history import DatedBy, Replacement
from ..inputs.inventory import Inventory, Kind, Layer
from ..inputs.recorded import replacements_of
from ..inputs.values import Value
from ..numbers.years import year_of


class Installation(NamedTuple):
    key: str
    subject_id: int
    value: Value
    part: str = ""  # where it is the date of one part

    @property
    def day(self) -> date:
        return self.value.content

    @property
    def is_assumed(self) -> bool:
        return self.key != keys.INSTALLATION_DATE


def find_installation(
    inventory: Inventory, element_id: int, layer: Layer | None = None, as_of: date = date.max
) -> Installation | None:
    """Return the date of what was in place on a day. A layer's own date holds until the whole is replaced."""
    holders = [(element_id, name) for name in (layer.names if layer else ())]
    holders += [(id_, "") for id_ in (element_id, *inventory.assemblies(inventory.elements[element_id]))]
    found = None
    for subject_id, part in holders:
        stated = _stated_installation(inventory, subject_id, part, as_of)
        if stated and (found is None or _was_replaced_since(inventory, subject_id, part, found.day, as_of)):
            found = stated
        if found and not found.part:
            return found
    return found or _assumed_installation(inventory, element_id)


def is_superseded(inventory: Inventory, element_id: int, key: str) -> bool:
    """Tell whether this is the date of a layer that went when the whole element was replaced."""
    field, part = keys.split(key)
    is_part_date = field == keys.INSTALLATION_DATE and bool(part)
    return is_part_date and _was_replaced_since(inventory, element_id, "", inventory.content(key, element_id), date.max)


def _was_replaced_since(inventory: Inventory, subject_id: int, part: str, since: date, as_of: date) -> bool:
    return any(since < each.day <= as_of for each in replacements_of(inventory, subject_id, part))


def _stated_installation(inventory: Inventory, subject_id: int, part: str, as_of: date) -> Installation | None:
    value = inventory.stated(subject_id).get(keys.of_part(keys.INSTALLATION_DATE, part))
    if value and value.content > as_of and (old := still_in_place(inventory, subject_id, part, as_of)):
        is_known = old.installed and old.dated_by is not DatedBy.ASSUMED
        value = Value(old.installed, f"The record of its replacement on {old.day}") if is_known else None
    return Installation(keys.INSTALLATION_DATE, subject_id, value, part) if value else None


def _assumed_installation(inventory: Inventory, element_id: int) -> Installation | None:
    candidates = [] if inventory.status(element_id) == "EXISTING" else [(keys.COMPLETION_DATE, inventory.project_id)]
    for place_id in inventory.outwards(inventory.elements[element_id].place_id):
        if inventory.subjects[place_id].kind is Kind.BUILDING:
            candidates.append((keys.YEAR_OF_CONSTRUCTION, place_id))
    for key, subject_id in candidates:
        if value := inventory.stated(subject_id).get(key):
            return Installation(key, subject_id, value)
    return None


def still_in_place(inventory: Inventory, subject_id: int, part: str, as_of: date) -> Replacement | None:
    """Return the record of the part that was there on a day, if it has been replaced since."""
    return next((each for each in replacements_of(inventory, subject_id, part) if each.day > as_of), None)


def was_replaced_on(inventory: Inventory, installation: Installation) -> bool:
    replacements = replacements_of(inventory, installation.subject_id, installation.part)
    return any(each.day == installation.day for each in replacements)


def start_of_life(installation: Installation | None, life: float, now: float, assume_replaced: bool) -> float | None:
    """Return the year in which the part that is there now was put in, or None if nothing dates it."""
    if installation is None:
        return None
    start = year_of(installation.day)
    return (
        start + (now - start) // life * life if assume_replaced and installation.is_assumed and start < now else start
    )


def life_left(life: float, start: float, now: float) -> float:
    """Return the years left, negative once it is past. A part that is not yet installed has its whole life left."""
    return round(life - max(0.0, now - start), 9)
