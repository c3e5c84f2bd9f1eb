"""The few answers about a building from which the rest follows."""

from typing import NamedTuple

from ..fields.table import FIELDS
from ..library.grade_suggestions import site_presets
from ..method.inputs import keys
from ..method.inputs.factors import OUTDOOR
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change
from ..method.inputs.weather import stored_weather
from ..method.lives.design_lives import building_life
from ..method.numbers.notation import distribution_text
from ..method.plan.forecasts import DEFAULT_PERIOD
from ..support.messages import Refusal
from .values import clear_value, set_value


class Answers(NamedTuple):
    """As they are typed. What is empty is not known."""

    year: str = ""
    design_life: str = ""
    site: str = ""  # the name of a preset
    prevailing: str = ""


def answers_of(inventory: Inventory) -> Answers:
    built = (inventory.content(keys.YEAR_OF_CONSTRUCTION, each.id) for each in inventory.of_kind(Kind.BUILDING))
    day = inventory.setting(keys.COMPLETION_DATE) or next(filter(None, built), None)
    life = building_life(inventory)
    weather = stored_weather(inventory)
    grade = inventory.stated(_site_ids(inventory)[0]).get(OUTDOOR.grade_key)
    site = next((each.name for each in site_presets() if grade and grade.reason.startswith(f"{each.label}:")), "")
    year = str(day or "").removesuffix("-01-01")
    return Answers(year, distribution_text(life) if life else "", site, weather.climate.prevailing if weather else "")


def describe_building(inventory: Inventory, *, year: object = "", design_life: object = "", site: str = "") -> Change:
    """Set when the building was or will be finished, its design life and its kind of site. What is empty stays.

    The study period follows the design life, until it is given a length of its own.

    >>> describe_building(inventory, year=1985, design_life=80, site="coastal")
    """
    project, before, change = [inventory.project_id], answers_of(inventory), Change()
    if str(year).strip() and FIELDS[keys.COMPLETION_DATE].parse(str(year)) != inventory.setting(keys.COMPLETION_DATE):
        change += set_value(inventory, project, keys.COMPLETION_DATE, year)
    if str(design_life).strip() not in ("", before.design_life):
        stated = [each.id for each in inventory.of_kind(Kind.BUILDING) if inventory.content(keys.DESIGN_LIFE, each.id)]
        change += set_value(inventory, project + stated, keys.DESIGN_LIFE, design_life)
        old, years = building_life(inventory), max(1, round(FIELDS[keys.DESIGN_LIFE].parse(str(design_life)).likely))
        if inventory.setting(keys.STUDY_PERIOD) in (None, old and round(old.likely)):
            is_usual = years == DEFAULT_PERIOD
            change += (
                clear_value(inventory, project, keys.STUDY_PERIOD)
                if is_usual
                else set_value(inventory, project, keys.STUDY_PERIOD, years)
            )
    return change + set_site(inventory.after(change), site) if site not in ("", before.site) else change


def set_site(inventory: Inventory, name: str) -> Change:
    presets = {each.name: each for each in site_presets()}
    if name not in presets:
        raise Refusal("not-one-of", text=name, options=", ".join(presets))
    reason = f"{presets[name].label}: {presets[name].description.lower()}"
    return sum(
        (set_value(inventory, _site_ids(inventory), *each, reason=reason) for each in presets[name].grades), Change()
    )


def _site_ids(inventory: Inventory) -> list[int]:
    return [each.id for each in inventory.of_kind(Kind.SITE)] or [inventory.project_id]
