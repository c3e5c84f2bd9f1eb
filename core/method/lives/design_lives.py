"""How long an element ought to last. The categories are this product's convention."""

from enum import StrEnum
from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Kind, Role
from ..numbers.distribution import Distribution
from .estimate import Component, Estimate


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
_THICKEST_FINISH = 0.03  # metres
_WHOSE = {
    Category.PERMANENT: "of-building",
    Category.REPLACEABLE: "of-replaceable",
    Category.SERVICES: "of-services",
    Category.MAINTAINABLE: "of-maintainable",
}


class DesignLife(NamedTuple):
    """A design life, whose it is, and the component that has to meet it."""

    years: float
    of: str  # the code of the message that says whose it is
    component: Component
    confidence: float | None = None  # how sure it must be, where the project says so and the life is uncertain

    @property
    def margin(self) -> float | None:
        life, spread = self.component.estimated_life, self.confidence and self.component.spread
        if spread and self.confidence:
            life = spread.quantile(1 - self.confidence)
        return None if life is None else round(life - self.years, 9)


def find_category(inventory: Inventory, element_id: int, is_exposed: bool) -> Category | None:
    element = inventory.elements[element_id]
    if chosen := inventory.content(keys.CATEGORY, element_id, element.type_id):
        return Category(chosen)
    bears_load = inventory.content(keys.LOAD_BEARING, element_id, element.type_id)
    match element.role:
        case Role.SERVICE:
            return Category.SERVICES
        case Role.FURNITURE:
            return Category.MAINTAINABLE
        case Role.FINISH:
            return Category.REPLACEABLE if is_exposed else Category.MAINTAINABLE
        case Role.FRAME:
            return Category.PERMANENT
        case Role.FLOOR if _is_thin(element):  # Revit exports floor finishes as load-bearing slabs
            return Category.MAINTAINABLE
        case Role.FLOOR:
            return Category.REPLACEABLE if bears_load is False else Category.PERMANENT
        case Role.WALL if bears_load is None and is_exposed:
            return Category.PERMANENT
        case Role.OTHER:
            return Category.PERMANENT if bears_load else None
    return Category.PERMANENT if bears_load else Category.REPLACEABLE


def _is_thin(element: Element) -> bool:
    thickness = sum(layer.thickness or 0 for layer in element.build_up.layers)
    return 0 < thickness <= _THICKEST_FINISH


def building_life(inventory: Inventory) -> Distribution | None:
    """Return the design life of the project, or failing that of one of its buildings."""
    buildings = (building.id for building in inventory.of_kind(Kind.BUILDING))
    return inventory.content(keys.DESIGN_LIFE, inventory.project_id, *buildings)


def find_design_life(inventory: Inventory, element_id: int, estimate: Estimate) -> DesignLife | None:
    """Return the design life that the element is furthest from meeting. It never exceeds the building's."""
    element = inventory.elements[element_id]
    limit = _years(inventory, keys.DESIGN_LIFE, *inventory.nearest(element, Kind.BUILDING), inventory.project_id)
    lives = _stated_design_lives(inventory, element_id, estimate) or [
        DesignLife(years, _WHOSE[category], component)
        for category, component in _categories(inventory, element_id, estimate)
        if (years := _category_life(inventory, category, limit))
    ]
    if limit:
        lives = [DesignLife(limit, "of-building", each.component) if each.years > limit else each for each in lives]
    if confidence := inventory.setting(keys.CONFIDENCE):
        for at, life in enumerate(lives):
            if (spread := life.component.spread) and not spread.is_certain:
                lives[at] = life._replace(confidence=confidence.likely)
    return min(lives, key=lambda each: float("inf") if each.margin is None else each.margin, default=None)


def _stated_design_lives(inventory: Inventory, element_id: int, estimate: Estimate) -> list[DesignLife]:
    element = inventory.elements[element_id]
    holders = {"of-element": (element_id,), "of-type": (element.type_id,), "of-system": element.system_ids}
    for of, holder_ids in holders.items():
        if lives := [years for id_ in holder_ids if (years := _years(inventory, keys.DESIGN_LIFE, id_))]:
            return [DesignLife(max(lives), of, estimate.shortest)]
    return []


def _categories(inventory: Inventory, element_id: int, estimate: Estimate) -> list[tuple[Category, Component]]:
    """Give each component a category. Paint need not last as long as its wall; unreachable inner layers must."""
    is_exposed = estimate.exposure.is_exposed
    category = find_category(inventory, element_id, is_exposed)
    if category is None:
        return []
    # Whichever layer of a roof is listed first or last, it may be the one that keeps the water out.
    is_roof = inventory.elements[element_id].role in (Role.ROOF, Role.ROOFING)

    def category_of(component: Component) -> Category:
        is_face = not estimate.is_layered or component is estimate.outer or component is estimate.inner
        if component is estimate.core or not is_face:
            return category
        meets_weather = is_exposed and (component is estimate.outer or not estimate.is_layered)
        return Category.REPLACEABLE if meets_weather or is_roof else Category.MAINTAINABLE

    return [(category_of(each), each) for each in (estimate.core, *estimate.solids)]


def _category_life(inventory: Inventory, category: Category, limit: float | None) -> float | None:
    if category is Category.PERMANENT:
        return limit
    key, default = CATEGORY_LIVES[category]
    return _years(inventory, key, inventory.project_id) or default


def _years(inventory: Inventory, key: str, *subject_ids: int | None) -> float | None:
    life = inventory.content(key, *subject_ids)
    return life.likely if life else None
