"""The plan of a building, from its models."""

from collections.abc import Sequence
from dataclasses import replace

from ..geometry.takeoff import Takeoff
from ..ifc.raw import Model
from ..method.inputs import keys
from ..method.inputs.impacts import COST
from ..method.lives.assessment import Assessment, assess
from ..method.plan import several_models
from ..method.plan.forecasts import Plan, Study
from ..method.plan.planner import find_study, make_plan
from ..support.messages import Refusal


def as_one_building(assessments: Sequence[Assessment], models: Sequence[Model] = ()) -> list[Assessment]:
    """Share the building's settings, and leave each element that several models hold in the results of one.

    With the models, that is one that has its shape.
    """
    inventories = several_models.with_shared_settings([each.inventory for each in assessments])
    shared = zip(inventories, assessments, strict=True)
    assessments = [old if inventory is old.inventory else assess(inventory, old.as_of) for inventory, old in shared]
    return several_models.without_repeats(
        assessments, lambda at, id_: not models or models[at].by_id(id_).Representation is not None
    )


def plan_building(
    parts: Sequence[tuple[Model, Assessment]], study: Study | None = None, takeoffs: Sequence[Takeoff] = ()
) -> Plan:
    """Plan a building, by default under the project's settings. A Takeoff for each model keeps what it measured.

    >>> plan = plan_building([(model, assess(read_inventory(model)))])
    >>> plan.summary.totals["Cost"], plan.summary.present_cost
    """
    if not parts:
        raise Refusal("plan-needs-model")
    assessments = as_one_building([assessment for _, assessment in parts], [model for model, _ in parts])
    study = study or find_study(assessments)
    takeoffs = takeoffs or [Takeoff(model, assessment.inventory) for model, assessment in parts]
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
        for id_ in inventory.values
        for key in (keys.IMPACTS, keys.FOREIGN_IMPACTS)
        for impact in inventory.content(key, id_) or ()
    )
