"""The plan of a building, from its models."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry.meshes import KeptMeshes, MeshSource, kernel_meshes
from ..geometry.solids import bounds
from ..geometry.takeoff import Takeoff
from ..ifc.raw import Model
from ..method.inputs import keys
from ..method.inputs.impacts import COST
from ..method.lives.assessment import Assessment, assess
from ..method.plan import several_models
from ..method.plan.forecasts import Plan, Study
from ..method.plan.planner import find_study, make_plan
from ..method.plan.several_models import Copy
from ..support.messages import Refusal

_PLAY = 0.5  # metres by which one element may have moved between two exports


def as_one_building(
    assessments: Sequence[Assessment], models: Sequence[Model] = (), meshes: Sequence[MeshSource] = ()
) -> list[Assessment]:
    """Share the building's settings, and leave each element that several models hold in the results of one.

    With the models, that is one that has its shape, and elements that stand in different places are all kept.
    """
    if all(each.linked_to is assessments[0].inventory for each in assessments[1:]):
        return list(assessments)
    inventories = several_models.with_shared_settings([each.inventory for each in assessments])
    shared = zip(inventories, assessments, strict=True)
    assessments = [old if inventory is old.inventory else assess(inventory, old.as_of) for inventory, old in shared]
    return several_models.without_repeats(
        assessments,
        lambda at, id_: not models or models[at].by_id(id_).Representation is not None,
        partial(_by_place, meshes or [kernel_meshes(model) for model in models]),
    )


def join_links(host: Assessment, links: Sequence[Assessment], meshes: Sequence[MeshSource]) -> list[Assessment]:
    """Return the open model as it is, and its links without what it or an earlier link holds."""
    every = [host, *links]
    repeats = {copy for alike in _by_place(meshes, several_models.namesakes(every)) for copy in sorted(alike)[1:]}
    _, *left = several_models.without(every, repeats)
    return [host, *(replace(each, linked_to=host.inventory) for each in left)]


def _by_place(sources: Sequence[MeshSource], namesakes: list[list[Copy]]) -> list[list[Copy]]:
    """Split the elements of one GlobalId by where they stand. A block that was copied keeps the ids of the first."""
    boxes = {
        (at, mesh.element_id): bounds(mesh.vertices)
        for at, source in enumerate(sources if namesakes else ())
        for mesh in source([id_ for alike in namesakes for model, id_ in alike if model == at])
    }

    def is_same(one: Copy, other: Copy) -> bool:
        if one not in boxes or other not in boxes:
            return True
        (low, high), (other_low, other_high) = boxes[one], boxes[other]
        common = np.minimum(high, other_high) - np.maximum(low, other_low)
        return bool((common + _PLAY >= np.minimum(high - low, other_high - other_low) / 2).all())

    split: list[list[Copy]] = []
    for alike in namesakes:
        places: list[list[Copy]] = []
        for copy in sorted(alike, key=lambda each: each not in boxes):
            if place := next((each for each in places if is_same(each[0], copy)), None):
                place.append(copy)
            else:
                places.append([copy])
        split += places
    return split


def plan_building(
    parts: Sequence[tuple[Model, Assessment]], study: Study | None = None, takeoffs: Sequence[Takeoff] = ()
) -> Plan:
    """Plan a building, by default under the project's settings. A Takeoff for each model keeps what it measured.

    >>> plan = plan_building([(model, assess(read_inventory(model)))])
    >>> plan.summary.totals["Cost"], plan.summary.present_cost
    """
    if not parts:
        raise Refusal("plan-needs-model")
    takeoffs = takeoffs or [Takeoff(model, assessment.inventory, KeptMeshes(model)) for model, assessment in parts]
    models, meshes = [model for model, _ in parts], [each.meshes for each in takeoffs]
    assessments = as_one_building([assessment for _, assessment in parts], models, meshes)
    study = study or find_study(assessments)
    return make_plan(assessments, takeoffs, replace(study, currency=_currency(assessments) or study.currency))


def _currency(assessments: Sequence[Assessment]) -> str:
    """Return the one currency of the building. Only models that state a cost have a say."""
    priced = (each for each in assessments if len(assessments) == 1 or _has_costs(each))
    in_use = list(dict.fromkeys(filter(None, (each.inventory.currency for each in priced))))
    if len(in_use) > 1:
        raise Refusal("several-currencies", options=" and ".join(in_use))
    return next(iter(in_use), "")


def _has_costs(assessment: Assessment) -> bool:
    inventory = assessment.inventory
    return any(
        impact.indicator == COST
        for stated in inventory.values.values()
        for key, value in stated.items()
        if keys.split(key)[0] in (keys.IMPACTS, keys.FOREIGN_IMPACTS)
        for impact in value.content
    )
