"""What is recorded for a subject, by us or by other tools, and the groups whose records reach an element."""

from collections.abc import Mapping

from ...support.text import squash
from ..numbers.distribution import certain
from . import keys
from .history import Inspection, Replacement, Trigger, one_a_day
from .inventory import Inventory, Kind
from .readings import Series
from .values import Value


def inspections_of(inventory: Inventory, subject_id: int, part: str = "") -> tuple[Inspection, ...]:
    """Return a subject's inspections, oldest first. One of ours hides another tool's of the same day."""
    ours = inventory.content(keys.of_part(keys.INSPECTIONS, part), subject_id) or ()
    foreign = None if part else inventory.content(keys.FOREIGN_INSPECTIONS, subject_id)
    return one_a_day({each.day: each for each in (*foreign, *ours)}.values()) if foreign else ours


def readings_of(inventory: Inventory, subject_id: int | None) -> tuple[Series, ...]:
    foreign, ours = (inventory.content(key, subject_id) or () for key in (keys.FOREIGN_READINGS, keys.READINGS))
    return tuple({squash(series.name): series for series in (*foreign, *ours)}.values())


def replacements_of(inventory: Inventory, subject_id: int, part: str = "") -> tuple[Replacement, ...]:
    return inventory.content(keys.of_part(keys.REPLACEMENTS, part), subject_id) or ()


def parts_named_by(inventory: Inventory, subject_id: int | None) -> list[str]:
    """List the parts that a subject states something for."""
    return sorted({keys.split(key)[1] for key in inventory.stated(subject_id)} - {""})


def measured_utilization(inventory: Inventory, subject_id: int | None) -> Value | None:
    """Return the utilization from the longest series. One that never runs says nothing about a life."""
    running = [each for each in readings_of(inventory, subject_id) if each.utilization]
    if not running:
        return None
    series = max(running, key=lambda each: each.timestamps[-1] - each.timestamps[0])
    return Value(certain(series.utilization or 1), f"{series.name}, measured from {series.span_text}")


def groups_of(inventory: Inventory, element_id: int) -> list[int]:
    """List the assemblies, assets, systems and spaces that an element is in. A piece is in its assembly's too."""
    element = inventory.elements[element_id]
    assemblies = list(inventory.assemblies(element))
    members = [element, *(inventory.elements[id_] for id_ in assemblies)]
    groups = [id_ for member in members for id_ in (*member.asset_ids, *member.system_ids)]
    spaces = [id_ for step in inventory.places(element) for id_ in step if inventory.subjects[id_].kind is Kind.SPACE]
    return list(dict.fromkeys([*assemblies, *groups, *spaces]))


def triggers_for(inventory: Inventory, element_id: int) -> dict[str, tuple[int, Trigger]]:
    """Return the nearest trigger of each criterion, with the subject that states it, by squashed name."""
    holders = [element_id, inventory.elements[element_id].type_id, *groups_of(inventory, element_id)]
    triggers: dict[str, tuple[int, Trigger]] = {}
    for subject_id in filter(None, (*holders, inventory.project_id)):
        for trigger in inventory.content(keys.TRIGGERS, subject_id) or ():
            triggers.setdefault(squash(trigger.name), (subject_id, trigger))
    return triggers


def is_observed(stated: Mapping[str, Value]) -> bool:
    """Tell whether these values hold anything that a condition can come from."""
    return any(keys.split(key)[0] in keys.OBSERVED for key in stated)
