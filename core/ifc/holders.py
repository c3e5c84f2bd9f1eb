"""Keeps in order what holds a subject's records: its performance history, and in IFC2X3 its IfcCondition."""

from __future__ import annotations

from collections.abc import Collection

from . import raw
from .load import definitions_in
from .native import OUR_NAME
from .native_condition import condition_links, criteria_of
from .raw import Entity
from .stamps import is_ours, new_global_id, read_owner_history
from .store import Store


def history_of(store: Store, subject_id: int) -> int:
    """The id of the subject's own performance history, which is made if need be."""
    for relation in raw.inverse(raw.by_id(store.model, subject_id), "HasAssignments"):
        for control in raw.related(relation, 6):
            if control.is_a("IfcPerformanceHistory") and raw.text(control, 2) == OUR_NAME:
                return control.id()
    return _add_history(store, store.model.by_id(subject_id)).id()


def split_shared_histories(store: Store) -> None:
    """A copied element shares its original's history, and a deleted one leaves an empty relationship."""
    model = store.model
    for history_id in _ours(store, "IfcPerformanceHistory"):
        found = raw.inverse(raw.by_id(model, history_id), "Controls")
        if [len(raw.related(relation, 4)) for relation in found] == [1]:
            continue
        history = model.by_id(history_id)
        subjects = list({each.id(): each for link in history.Controls for each in link.RelatedObjects or ()}.values())
        for position, link in enumerate(history.Controls):
            if subjects and not position:
                link.RelatedObjects = subjects[:1]
            else:
                store.remove(link)
        copies = [_add_history(store, subject) for subject in subjects[1:]]
        for link in history.IsDefinedBy if copies else ():
            link.RelatedObjects = [*link.RelatedObjects, *copies]
        for link in () if subjects else history.IsDefinedBy:
            _leave_our_set(store, link, history_id)


def remove_idle_holders(store: Store) -> None:
    """Histories that hold nothing, and conditions of ours whose subjects are gone."""
    model = store.model
    for history_id in _ours(store, "IfcPerformanceHistory"):
        if not raw.inverse(raw.by_id(model, history_id), "IsDefinedBy"):
            history = model.by_id(history_id)
            if model.get_total_inverses(history) == len(links := history.Controls):
                for entity in (*links, history):
                    store.remove(entity)
    for condition_id in _ours(store, "IfcCondition"):
        if next(condition_links(raw.by_id(model, condition_id)), None) is None:
            criteria = [each.id() for each in criteria_of(raw.by_id(model, condition_id))]
            for entity_id in (condition_id, *criteria):
                for link in model.get_inverse(model.by_id(entity_id)):
                    if link.is_a("IfcRelAssigns") and link[6] is not None and link[6].id() == entity_id:
                        store.remove(link)
                store.remove_definition(model.by_id(entity_id))


def leave_condition(store: Store, condition_id: int, subject_ids: Collection[int]) -> None:
    links = {link.id() for link, id_ in condition_links(raw.by_id(store.model, condition_id)) if id_ in subject_ids}
    for link in map(store.model.by_id, sorted(links)):
        leaving = subject_ids if link.is_a("IfcRelAssignsToControl") else (condition_id,)
        if staying := [each for each in link.RelatedObjects if each.id() not in leaving]:
            link.RelatedObjects = staying
        else:
            store.remove(link)


def _ours(store: Store, ifc_class: str) -> list[int]:
    return [each.id() for each in raw.by_type(store.model, ifc_class) if raw.text(each, 2) == OUR_NAME]


def _add_history(store: Store, subject: Entity) -> Entity:
    new = store.model.create_entity
    history = new("IfcPerformanceHistory", new_global_id(), store.history(), OUR_NAME, LifeCyclePhase="OPERATION")
    new("IfcRelAssignsToControl", new_global_id(), store.history(), None, None, [subject], None, history)
    return history


def _leave_our_set(store: Store, link: Entity, history_id: int) -> None:
    stamps = [(each.id(), each.get_argument(1)) for each in definitions_in(raw.bare(link))]
    if len(stamps) != 1 or stamps[0][1] is None or not is_ours(read_owner_history(stamps[0][1])):
        return
    if staying := [each for each in link.RelatedObjects if each.id() != history_id]:
        link.RelatedObjects = staying
        return
    store.remove(link)
    if not store.model.get_total_inverses(definition := store.model.by_id(stamps[0][0])):
        store.remove(definition)
