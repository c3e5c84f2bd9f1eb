"""The project's places as a tree, each with the context that it states."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from ..actions.describing import answers_of
from ..library.grade_suggestions import site_presets
from ..method.inputs import keys
from ..method.inputs.factors import FACTORS
from ..method.inputs.inventory import PLACES, Inventory, Kind, Subject
from ..method.inputs.weather import COMPASS
from .explanation import content_text


class PlaceRow(NamedTuple):
    place: Subject
    depth: int
    has_children: bool
    is_open: bool
    context: str


def place_children(inventory: Inventory) -> dict[int, list[Subject]]:
    """Return the places directly within each place. Zones cut across storeys, so they hang on the project."""
    children = defaultdict(list)
    for place in inventory.of_kind(*PLACES):
        if place.id != inventory.project_id:
            children[inventory.parents.get(place.id, inventory.project_id)].append(place)
    for siblings in children.values():
        # Storeys keep the order of the file, which is nearly always that of their levels.
        siblings.sort(key=lambda each: (-PLACES.index(each.kind), each.label if each.kind is Kind.SPACE else ""))
    return dict(children)


def place_rows(
    inventory: Inventory, children: dict[int, list[Subject]], toggled: Collection[int]
) -> Iterator[PlaceRow]:
    """Yield the visible rows. The tree is open down to the storeys, except where the user has toggled a place."""
    pending = [(inventory.subjects[inventory.project_id], 0)]
    while pending:
        place, depth = pending.pop()
        is_open = (place.kind in (Kind.PROJECT, Kind.SITE, Kind.BUILDING)) != (place.id in toggled)
        yield PlaceRow(place, depth, place.id in children, is_open, _context(inventory, place.id))
        if is_open:
            pending += [(child, depth + 1) for child in reversed(children.get(place.id, ()))]


def _context(inventory: Inventory, place_id: int) -> str:
    names = {factor.grade_key: factor.label for factor in FACTORS} | {keys.UTILIZATION: "Use"}
    stated = inventory.stated(place_id)
    return ". ".join(
        f"{name}: {content_text(key, stated[key].content).lower()}" for key, name in names.items() if key in stated
    )


def description(inventory: Inventory) -> str:
    """Sum up the answers about the building: `Built in 1985. To last 60 years. Coastal site.`"""
    year, life, site, side = answers_of(inventory)
    is_built = year[:4] <= str(date.today().year)
    said = (
        year and f"{'Built' if is_built else 'To be finished'} in {year[:4]}",
        life and f"To last {life} years",
        next((f"{each.label} site" for each in site_presets() if each.name == site), ""),
        side and f"Rain from the {COMPASS[side]}",
    )
    return " ".join(f"{each}." for each in said if each)
