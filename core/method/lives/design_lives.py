"""How long an element ought to last. The categories are this product's convention."""

from enum import StrEnum
from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Kind
from ..inputs.roles import DefaultTarget, Role
from ..numbers.distribution import Distribution
from .estimate import Estimate, Part


class Category(StrEnum):
    PERMANENT = "PERMANENT"
    REPLACEABLE = "REPLACEABLE"
    SERVICES = "SERVICES"
    MAINTAINABLE = "MAINTAINABLE"


# A category's project setting, and its design life where that is not set.
CATEGORY_LIVES: dict[Category, tuple[str, float | None]] = {
    Category.REPLACEABLE: (keys.REPLACEABLE_LIFE, 25),
    Category.SERVICES: (keys.SERVICES_LIFE, 15),
    Category.MAINTAINABLE: (keys.MAINTAINABLE_LIFE, None),
}
_LONGEST_CAP = 60  # years; a shipped figure for structure up to this is a cap or a minimum
_OF_ROLE = {
    Role.STRUCTURE: Category.PERMANENT,
    Role.ENVELOPE: Category.REPLACEABLE,
    Role.FIT_OUT: Category.REPLACEABLE,
    Role.SERVICES: Category.SERVICES,
    Role.FINISH: Category.MAINTAINABLE,
    Role.LOOSE: Category.MAINTAINABLE,
}
_WHOSE = {
    Category.PERMANENT: "of-building",
    Category.REPLACEABLE: "of-replaceable",
    Category.SERVICES: "of-services",
    Category.MAINTAINABLE: "of-maintainable",
}


class DesignLife(NamedTuple):
    """A design life, whose it is, and the part that has to meet it."""

    years: float
    of: str  # the code of the message that says whose it is
    part: Part
    confidence: float | None = None  # how sure it must be, where the project says so and the life is uncertain

    @property
    def margin(self) -> float | None:
        life, spread = self.part.estimated_life, self.confidence and self.part.spread
        if spread and self.confidence:
            life = spread.quantile(1 - self.confidence)
        return None if life is None else round(life - self.years, 9)


def find_category(
    inventory: Inventory, element_id: int, estimate: Estimate, part: Part | None = None
) -> Category | None:
    """Return the category of an element or a part, which follows from its role. One that is set holds for the core."""
    role = part.role if part else estimate.role
    if role is Role.NONE:
        return None
    chosen = inventory.content(keys.CATEGORY, element_id, inventory.elements[element_id].type_id)
    if chosen and (part is None or role is estimate.core.role):
        return Category(chosen)
    return None if estimate.judgement.is_guess and role is estimate.role else _OF_ROLE.get(role)


def building_life(inventory: Inventory) -> Distribution | None:
    """Return the design life of the project, or failing that of one of its buildings."""
    buildings = (building.id for building in inventory.of_kind(Kind.BUILDING))
    return inventory.content(keys.DESIGN_LIFE, inventory.project_id, *buildings)


def find_design_life(inventory: Inventory, element_id: int, estimate: Estimate) -> DesignLife | None:
    """Return the design life that the element is furthest from meeting."""
    lives = part_design_lives(inventory, element_id, estimate)
    return min(lives, key=lambda each: float("inf") if each.margin is None else each.margin, default=None)


def part_design_lives(inventory: Inventory, element_id: int, estimate: Estimate) -> list[DesignLife]:
    """List the design lives that an element's parts have to meet. None exceeds the building's."""
    if estimate.role is Role.NONE:
        return []
    element = inventory.elements[element_id]
    limit = _years(inventory, keys.DESIGN_LIFE, *inventory.nearest(element, Kind.BUILDING), inventory.project_id)
    lives = _stated_design_lives(inventory, element_id, estimate) or [
        DesignLife(years, _WHOSE[category], part)
        for part in (estimate.core, *estimate.solids)
        if (category := find_category(inventory, element_id, estimate, part))
        and (years := _category_life(inventory, category, limit))
        and (_is_asked_for(inventory, element_id, category) or _has_default_target(element, part))
    ]
    if above := limit or estimate.core.estimated_life:
        # What cannot be reached has to last as long as what lies on it.
        of = "of-building" if limit else "of-slab"
        lives += [DesignLife(above, of, part) for part in estimate.solids if not part.is_reachable]
    if limit:
        lives = [DesignLife(limit, "of-building", each.part) if each.years > limit else each for each in lives]
    if confidence := inventory.setting(keys.CONFIDENCE):
        for at, life in enumerate(lives):
            if (spread := life.part.spread) and not spread.is_certain:
                lives[at] = life._replace(confidence=confidence.likely)
    return lives


def _is_asked_for(inventory: Inventory, element_id: int, category: Category) -> bool:
    """Tell whether a user put the element in its category, or gave a target to a category that has none by default."""
    chosen = inventory.content(keys.CATEGORY, element_id, inventory.elements[element_id].type_id)
    return bool(chosen) or category is Category.MAINTAINABLE


def _has_default_target(element: Element, part: Part) -> bool:
    """Nobody expects a grab rail to last 25 years, and a blanket figure cannot show that a wall falls short."""
    target = element.identity.target
    if part.is_enduring and (part.reference_life or 0) <= _LONGEST_CAP:
        return False
    return target is DefaultTarget.ALWAYS or (target is DefaultTarget.ADVERSE and part.combined_factor < 1)


def _stated_design_lives(inventory: Inventory, element_id: int, estimate: Estimate) -> list[DesignLife]:
    element = inventory.elements[element_id]
    holders = {"of-element": (element_id,), "of-type": (element.type_id,), "of-system": element.system_ids}
    for of, holder_ids in holders.items():
        if lives := [years for id_ in holder_ids if (years := _years(inventory, keys.DESIGN_LIFE, id_))]:
            return [DesignLife(max(lives), of, estimate.shortest)]
    return []


def _category_life(inventory: Inventory, category: Category, limit: float | None) -> float | None:
    if category is Category.PERMANENT:
        return limit
    key, default = CATEGORY_LIVES[category]
    return _years(inventory, key, inventory.project_id) or default


def _years(inventory: Inventory, key: str, *subject_ids: int | None) -> float | None:
    life = inventory.content(key, *subject_ids)
    return life.likely if life else None
