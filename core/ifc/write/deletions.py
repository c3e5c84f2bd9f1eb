"""Takes our data away with a subject that is deleted.

ifcopenshell removes an element's property sets with it, but leaves its performance history and IFC2X3's own entities
behind, on relationships with no objects. Those are invalid.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from ...fields.psets import CRITERION
from .. import raw
from ..ifc2x3.conditions import condition_links, criteria_of
from ..ifc2x3.lives import OUR_NAME
from ..raw import Entity, Model
from ..read.loader import definitions_in
from ..stamps import was_added_by_us
from .histories import HISTORY, holds_our_definition, leave, leave_condition, our_entities
from .removing import Remover

_LISTENER = "Service Life"
_SUBJECT_OF = {"root.remove_product": "product", "system.remove_system": "system", "group.remove_group": "group"}


def watch_deletions() -> None:
    """Make the calls of `ifcopenshell.api` that delete a subject remove our data too, in the same undo step."""
    import ifcopenshell.api

    for usecase in _SUBJECT_OF:
        ifcopenshell.api.add_pre_listener(usecase, _LISTENER, _before_deletion)
        ifcopenshell.api.add_post_listener(usecase, _LISTENER, _after_deletion)


def _before_deletion(usecase: str, model: Model, arguments: Mapping[str, Any]) -> None:
    if (subject := arguments.get(_SUBJECT_OF[usecase])) is None:
        return
    remover, subject_id = Remover(model), subject.id()
    links = [raw.bare(each) for each in model.get_inverse(subject)]
    conditions = {each.id() for link in links for each in _conditions_through(link)}
    _leave_definitions(remover, [link.id() for link in links if holds_our_definition(link)], subject_id)
    for condition_id in sorted(conditions):
        leave_condition(remover, condition_id, {subject_id})
        _remove_if_idle(remover, condition_id)
    remover.remove_unused()


def _after_deletion(usecase: str, model: Model, arguments: Mapping[str, Any]) -> None:
    """Search the whole model for orphans if the subject was passed by position, which a listener is not told."""
    if _SUBJECT_OF[usecase] not in arguments:
        remover = Remover(model)
        remove_orphans(remover)
        remover.remove_unused()


def remove_orphans(remover: Remover) -> None:
    """Remove our entities that no longer belong to a subject, and our histories that hold nothing."""
    model = remover.model
    links = (*raw.by_type(model, "IfcRelAssignsToControl"), *raw.by_type(model, "IfcRelAssociatesAppliedValue"))
    orphaned = [link.id() for link in links if not raw.related(link, raw.OBJECTS) and holds_our_definition(link)]
    _leave_definitions(remover, orphaned)
    for history_id in [each.id() for each in our_entities(model, HISTORY) if _is_idle(each)]:
        _remove_history(remover, model.by_id(history_id))
    for condition_id in [each.id() for each in our_entities(model, "IfcCondition")]:
        _remove_if_idle(remover, condition_id)


def _leave_definitions(remover: Remover, link_ids: Iterable[int], *subject_ids: int) -> None:
    for link in map(remover.model.by_id, link_ids):
        definition = link[len(link) - 1]
        leave(remover, link, subject_ids)  # a value that loses its last user goes in the sweep
        if definition.is_a("IfcControl") and not definition.Controls:
            if definition.is_a(HISTORY):
                _remove_history(remover, definition)
            elif not remover.model.get_total_inverses(definition):
                remover.remove(definition)


def _is_idle(history: Entity) -> bool:
    return not (raw.inverse(history, "IsDefinedBy") and raw.inverse(history, "Controls"))


def _remove_history(remover: Remover, history: Entity) -> None:
    """Remove a history and our sets on it. The history stays if another tool has attached something to it."""
    model = remover.model
    for link in history.IsDefinedBy:
        sets = definitions_in(raw.bare(link))
        if len(sets) == 1 and was_added_by_us(sets[0]):
            definition = model.by_id(sets[0].id())
            leave(remover, link, {history.id()})
            if not model.get_total_inverses(definition):
                remover.remove(definition)
    if model.get_total_inverses(history) == len(links := history.Controls):
        for entity in (*links, history):
            remover.remove(entity)


def _conditions_through(link: Entity) -> list[Entity]:
    candidates: list[Entity] = []
    if link.is_a("IfcRelAssignsToProduct"):
        candidates += raw.related(link, raw.OBJECTS)
    elif link.is_a("IfcRelAssignsToControl"):
        for criterion in (each for each in raw.related(link, raw.ASSIGNED_TO) if each.is_a() == CRITERION):
            for assignment in raw.inverse(criterion, "HasAssignments"):
                candidates += raw.related(assignment, raw.ASSIGNED_TO)
    return [each for each in candidates if each.is_a() == "IfcCondition" and raw.text(each, raw.NAME) == OUR_NAME]


def _remove_if_idle(remover: Remover, condition_id: int) -> None:
    model, condition = remover.model, raw.by_id(remover.model, condition_id)
    if next(condition_links(condition), None) is None:
        for entity_id in (condition_id, *[each.id() for each in criteria_of(condition)]):
            for link in model.get_inverse(model.by_id(entity_id)):
                target = link[raw.ASSIGNED_TO] if link.is_a("IfcRelAssigns") else None
                if target is not None and target.id() == entity_id:
                    remover.remove(link)
            remover.remove_definition(model.by_id(entity_id))
