"""The outdoor grade that follows from the rain on an element, and from its site's grade."""

from collections.abc import Iterable

from ..method.inputs import keys
from ..method.inputs.factors import OUTDOOR
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.inputs.weather import SOURCE, SiteWeather, Weathering, has_proposed_grade, stored_weather, weathering_in
from ..method.lives.driving_rain import grades_worse, shifted_grade
from ..method.lives.inputs_search import place_grade


def with_proposal(inventory: Inventory, element_id: int, found: Weathering, weather: SiteWeather) -> Weathering:
    """Add the grade, unless a person has graded the element, its type or its assembly, or has called it sheltered."""
    element = inventory.elements[element_id]
    graded = (stated for stated in map(inventory.stated, inventory.lineage(element_id)) if OUTDOOR.grade_key in stated)
    is_sheltered = inventory.content(keys.EXPOSURE, element_id, element.type_id) == keys.SHELTERED
    if is_sheltered or not (found.is_reached and all(map(has_proposed_grade, graded))):
        return found._replace(grade="")
    worse = grades_worse(found.rain, weather.limits)
    return found._replace(grade=shifted_grade(inventory.grade_scale, place_grade(inventory, element), worse))


def edits_to_store(inventory: Inventory, element_id: int, found: Weathering | None) -> list[Edit]:
    """Return what must change for an element to hold this, and its proposed grade."""
    stated = inventory.stated(element_id)
    wanted = {keys.WEATHERING: Value(found.text) if found else None}
    if found and found.grade:
        wanted[OUTDOOR.grade_key] = Value(found.grade, SOURCE, found.words)
    elif has_proposed_grade(stated):
        wanted[OUTDOOR.grade_key] = None

    def said(value: Value | None) -> object:
        return value and (value.content, value.source, value.reason)

    return [Edit(element_id, key, value) for key, value in wanted.items() if said(value) != said(stated.get(key))]


def regrade(inventory: Inventory, element_ids: Iterable[int]) -> Change:
    """Bring proposed grades into line with the site's grade and the scale. The rain stays as it was found."""
    if (weather := stored_weather(inventory)) is None:
        return Change()
    edits = []
    for id_ in element_ids:
        if found := weathering_in(inventory.stated(id_)):
            edits += edits_to_store(inventory, id_, with_proposal(inventory, id_, found, weather))
    return Change(tuple(edits))


def are_grades_behind(inventory: Inventory) -> bool:
    """Tell whether an element lacks the grade that its rain now gives, as after an edit in another tool."""
    return any(each.key == OUTDOOR.grade_key and each.value for each in regrade(inventory, inventory.elements).edits)
