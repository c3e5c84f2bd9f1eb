"""Several models as one building."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..inputs import keys
from ..inputs.inventory import Inventory
from ..inputs.values import Change, Edit, Value
from ..lives.assessment import Assessment
from ..lives.design_lives import building_life
from .rates import element_rates

Copy = tuple[int, int]  # the position of a model, and an element's id in it
_LENT_SETTINGS = (
    keys.COMPLETION_DATE,
    keys.ASSUME_REPLACED,
    keys.REPLACEABLE_LIFE,
    keys.SERVICES_LIFE,
    keys.MAINTAINABLE_LIFE,
    keys.CONFIDENCE,
)


def with_shared_settings(inventories: Sequence[Inventory]) -> list[Inventory]:
    """Fill each model's missing settings from the first model that states them. One that lacks none is unchanged."""
    if len(inventories) < 2:
        return list(inventories)
    common = {key: each.setting(key) for each in reversed(inventories) for key in _LENT_SETTINGS if _states(each, key)}
    lives = [building_life(each) for each in inventories]
    life = next(filter(None, lives), None)
    shared = []
    for each, own_life in zip(inventories, lives, strict=True):
        lacking = {key: content for key, content in common.items() if not _states(each, key)}
        lacking |= {keys.DESIGN_LIFE: life} if life and not own_life else {}
        edits = (Edit(each.project_id, key, Value(lacking[key], "Another model of the building")) for key in lacking)
        shared.append(each.after(Change(tuple(edits))) if lacking else each)
    return shared


def _states(inventory: Inventory, key: str) -> bool:
    return inventory.setting(key) is not None


def without_repeats(
    assessments: Sequence[Assessment],
    has_shape: Callable[[int, int], bool],
    tell_apart: Callable[[list[list[Copy]]], list[list[Copy]]],
) -> list[Assessment]:
    """Return the same assessments, with each element that several hold left in the results of just one.

    It stays in the first model that gives it a life and rates, else a life, else rates. What a file states counts
    before what was only filled in. Of equals, it stays in one that gives it a shape, then a condition, then an
    age. A GlobalId that is not unique within a model matches nothing, and `tell_apart` splits those that
    are different things under one GlobalId.
    """
    if len(assessments) < 2:
        return list(assessments)

    def rank(copy: Copy) -> list[bool]:
        return [not each for each in _knowledge(assessments[copy[0]], copy[1], has_shape(*copy))]

    repeats = {copy for alike in tell_apart(namesakes(assessments)) for copy in sorted(alike, key=rank)[1:]}
    return without(assessments, repeats)


def without(assessments: Sequence[Assessment], repeats: set[Copy]) -> list[Assessment]:
    return [
        replace(each, results={id_: result for id_, result in each.results.items() if (at, id_) not in repeats})
        for at, each in enumerate(assessments)
    ]


def namesakes(assessments: Sequence[Assessment]) -> list[list[Copy]]:
    """List the sets of elements, each from another model, that share a GlobalId."""
    copies: dict[str, list[Copy]] = defaultdict(list)
    for at, assessment in enumerate(assessments if len(assessments) > 1 else ()):
        global_ids = {id_: assessment.inventory.subjects[id_].global_id for id_ in assessment.results}
        counts = Counter(global_ids.values())
        for id_, global_id in global_ids.items():
            if global_id and counts[global_id] == 1:
                copies[global_id].append((at, id_))
    return [alike for alike in copies.values() if len(alike) > 1]


def _knowledge(assessment: Assessment, element_id: int, has_shape: bool) -> tuple[object, ...]:
    """Return what a model knows of an element, weightiest first. A value stored nowhere was only filled in."""
    inventory, result = assessment.inventory, assessment.results[element_id]
    lives = [each.life.value for each in result.estimate.parts if each.life]
    rates = [
        value
        for rate in element_rates(inventory, element_id, result.estimate)
        for key in (keys.IMPACTS, keys.FOREIGN_IMPACTS)
        if (value := inventory.stated(rate.holder_id).get(keys.of_part(key, rate.part)))
    ]
    dated = None if result.residual_life is None else result.installation
    return (
        any(each.stored_in for each in lives),
        lives,
        any(each.stored_in for each in rates),
        rates,
        has_shape,
        result.condition,
        dated and not dated.is_assumed,
        dated,
    )
