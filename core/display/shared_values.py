"""What several subjects have in common for a field, as an editing panel shows it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..actions.values import own_value
from ..method.inputs import keys
from ..method.lives.assessment import Assessment
from ..method.lives.design_lives import find_category, find_design_life
from ..method.lives.results import Result
from ..method.numbers.distribution import CumulativeTable, Triangle, certain
from .explanation import content_text

MIXED = "Mixed"


class SharedValue(NamedTuple):
    text: str  # empty if there is no value
    is_stated: bool  # by the subjects themselves, so that it can be cleared


def shared_value(assessment: Assessment, subject_ids: Sequence[int], key: str, part: str = "") -> SharedValue:
    """Return the subjects' own value, or failing that the one that elements take from elsewhere."""
    inventory = assessment.inventory
    contents = {
        value and value.content for id_ in subject_ids for value in [own_value(inventory, id_, keys.of_part(key, part))]
    }
    is_stated = bool(contents - {None})
    if not is_stated and key in (keys.DESIGN_LIFE, keys.CATEGORY):
        contents = {_required(assessment, id_, key) for id_ in subject_ids if id_ in assessment.results}
    elif not is_stated:
        results = {id(result): result for id_ in subject_ids if (result := assessment.results.get(id_))}
        contents = {_in_effect(result, key, part) for result in results.values()}
    texts = {"" if content is None else _brief(key, content) for content in contents}
    return SharedValue(MIXED if len(contents) > 1 else next(iter(texts), ""), is_stated)


def _brief(key: str, content: Any) -> str:
    """Format a value for a button, which has no room for a range or a scale. Its dialog shows them."""
    if key == keys.GRADE_SCALE:
        return f"{content[0][1]:g} to {content[-1][1]:g}"
    if isinstance(content, Triangle | CumulativeTable) and not content.is_certain:
        return f"~{content_text(key, certain(content.likely))}"
    return content_text(key, content)


def _required(assessment: Assessment, element_id: int, key: str) -> object:
    estimate = assessment.results[element_id].estimate
    if key == keys.CATEGORY:
        return find_category(assessment.inventory, element_id, estimate)
    design_life = find_design_life(assessment.inventory, element_id, estimate)
    return certain(design_life.years) if design_life else None


def _in_effect(result: Result, key: str, name: str) -> object:
    chosen, estimate = result.named(name), result.estimate
    part, installation = chosen.part if chosen else estimate.shortest, (chosen or result).installation
    if key == keys.REFERENCE_LIFE:
        return part.life and part.life.number
    if key == keys.INSTALLATION_DATE:
        return installation and installation.day
    if key == keys.EXPOSURE:
        return keys.EXPOSED if estimate.exposure.is_exposed else keys.SHELTERED
    if key == keys.ROLE:
        return (part.role if chosen else estimate.role).stored
    if key == keys.RATED_PART:
        return estimate.rated.name or None
    # The shortest-lived layer may lie behind the one that the weather reaches.
    factors = (factor for each in ([part] if chosen else (part, *estimate.lasting)) for factor in each.factors)
    return next((factor.value.content for factor in factors if factor.key == key), None)
