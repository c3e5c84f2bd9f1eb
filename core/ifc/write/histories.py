"""The entities that carry a subject's records: its performance history, and in IFC2X3 its IfcCondition."""

from collections.abc import Collection

from .. import raw
from ..entities import add_entity, new_global_id
from ..ifc2x3.conditions import condition_links
from ..ifc2x3.lives import OUR_NAME
from ..raw import Entity, Model
from .removing import Remover
from .store import Store

HISTORY = "IfcPerformanceHistory"


def our_entities(model: Model, ifc_class: str) -> list[Entity]:
    """Return the raw entities of a class that bear our name."""
    return [each for each in raw.by_type(model, ifc_class) if raw.text(each, raw.NAME) == OUR_NAME]


def history_links(model: Model) -> list[Entity]:
    """Return the raw relationships that give our histories their sets."""
    return [link for each in our_entities(model, HISTORY) for link in raw.inverse(each, "IsDefinedBy")]


def holds_our_definition(link: Entity) -> bool:
    if link.is_a("IfcRelAssignsToControl"):
        return any(raw.text(control, raw.NAME) == OUR_NAME for control in raw.related(link, raw.ASSIGNED_TO))
    values = raw.related(link, raw.DEFINITION) if link.is_a("IfcRelAssociatesAppliedValue") else ()
    return any(raw.text(value, 0) == OUR_NAME for value in values)


def history_of(store: Store, subject_id: int) -> int:
    """Return the id of the subject's own performance history, adding one if need be."""
    for relation in raw.inverse(raw.by_id(store.model, subject_id), "HasAssignments"):
        for control in raw.related(relation, raw.ASSIGNED_TO):
            if control.is_a(HISTORY) and raw.text(control, raw.NAME) == OUR_NAME:
                return control.id()
    return add_history(store, store.model.by_id(subject_id)).id()


def add_history(store: Store, subject: Entity) -> Entity:
    history = add_entity(store.model, HISTORY, new_global_id(), store.history(), OUR_NAME, LifeCyclePhase="OPERATION")
    store.add_relation(subject, history)
    return history


def leave_condition(remover: Remover, condition_id: int, subject_ids: Collection[int]) -> None:
    links = {link.id() for link, id_ in condition_links(raw.by_id(remover.model, condition_id)) if id_ in subject_ids}
    for link in map(remover.model.by_id, sorted(links)):
        leave(remover, link, subject_ids if link.is_a("IfcRelAssignsToControl") else (condition_id,))


def leave(remover: Remover, link: Entity, leaving: Collection[int]) -> None:
    """Take objects out of a relationship, and remove it if that leaves none."""
    if staying := [each for each in link.RelatedObjects or () if each.id() not in leaving]:
        link.RelatedObjects = staying
    else:
        remover.remove(link)
