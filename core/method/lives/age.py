"""When an element was installed, and how much of its life is left."""

from datetime import date
from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Inventory, Kind
from ..inputs.values import Value
from ..numbers.years import year_of


class Installation(NamedTuple):
    key: str
    subject_id: int
    value: Value

    @property
    def day(self) -> date:
        return self.value.content

    @property
    def is_assumed(self) -> bool:
        return self.key != keys.INSTALLATION_DATE


def find_installation(inventory: Inventory, element_id: int) -> Installation | None:
    element = inventory.elements[element_id]
    candidates = [(keys.INSTALLATION_DATE, subject_id) for subject_id in (element_id, *inventory.assemblies(element))]
    if inventory.status(element_id) != "EXISTING":
        candidates.append((keys.COMPLETION_DATE, inventory.project_id))
    for place_id in inventory.outwards(element.place_id):
        if inventory.subjects[place_id].kind is Kind.BUILDING:
            candidates.append((keys.YEAR_OF_CONSTRUCTION, place_id))
    for key, subject_id in candidates:
        if value := inventory.stated(subject_id).get(key):
            return Installation(key, subject_id, value)
    return None


def start_of_life(installation: Installation | None, life: float, now: float, assume_replaced: bool) -> float | None:
    """Return the year in which the part that is there now was put in, or None if nothing dates it."""
    if installation is None:
        return None
    start = year_of(installation.day)
    if not installation.is_assumed or start > now:
        return start
    if assume_replaced:
        return start + (now - start) // life * life
    # A boiler in a house of 1816 is undated, not two centuries overdue.
    return start if now - start <= 2 * life else None


def life_left(life: float, start: float, now: float) -> float:
    """Return the years left, negative if overdue. A part that is not yet installed has its whole life left."""
    return round(life - max(0.0, now - start), 9)
