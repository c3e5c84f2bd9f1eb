"""Gives each subject its own copy of what it shares with others. Other tools edit a set in place, for all its users."""

from collections.abc import Iterable

from .. import raw
from ..entities import add_entity, copy_entity, new_global_id
from ..ifc2x3.conditions import add_condition, condition_links, condition_pset
from ..raw import Entity
from ..read.loader import definitions_in
from ..stamps import was_added_by_us
from .histories import HISTORY, add_history, history_links, holds_our_definition, leave_condition, our_entities
from .store import Store


def separate_histories(store: Store) -> None:
    """Give each copied element a history of its own, which shares the original's sets until `separate_copies`."""
    model = store.model
    for history_id in [each.id() for each in our_entities(model, HISTORY) if len(_subject_ids(each)) > 1]:
        first, *others = map(model.by_id, _subject_ids(raw.by_id(model, history_id)))
        history = model.by_id(history_id)
        kept, *spare = history.Controls
        kept.RelatedObjects = [first]
        for link in spare:
            store.remove(link)
        copies = [add_history(store, subject) for subject in others]
        for link in history.IsDefinedBy:
            link.RelatedObjects = [*link.RelatedObjects, *copies]


def _subject_ids(control: Entity) -> list[int]:
    subjects = (subject for link in raw.inverse(control, "Controls") for subject in raw.related(link, raw.OBJECTS))
    return list(dict.fromkeys(subject.id() for subject in subjects))


def separate_copies(store: Store) -> None:
    """Give each copied element its own data. Tools copy its property sets, but let it share the rest."""
    model = store.model
    separate_sets(store, history_links(model))
    links = [link for each in our_entities(model, "IfcServiceLife") for link in raw.inverse(each, "Controls")]
    links += filter(holds_our_definition, raw.by_type(model, "IfcRelAssociatesAppliedValue"))
    _separate(store, links)
    for condition in our_entities(model, "IfcCondition"):
        others = sorted({id_ for _, id_ in condition_links(condition)})[1:]
        for subject_id in others:
            history = model.by_id(condition.id()).OwnerHistory
            add_condition(model, condition_pset(condition), model.by_id(subject_id), history)
        if others:
            leave_condition(store, condition.id(), set(others))


def separate_sets(store: Store, links: Iterable[Entity]) -> None:
    """Give each object its own copy, wherever one of these raw relationships shares a set of ours."""
    shared = (link for link in links if len(raw.related(link, raw.OBJECTS)) > 1 and len(definitions_in(link)) == 1)
    _separate(store, [link for link in shared if was_added_by_us(definitions_in(link)[0])])


def _separate(store: Store, links: Iterable[Entity]) -> None:
    model = store.model
    for link in [model.by_id(each.id()) for each in links if len(raw.related(each, raw.OBJECTS)) > 1]:
        first, *others = link.RelatedObjects
        link.RelatedObjects = [first]
        definition = link[len(link) - 1]
        for owner in others:
            attributes = (*list(link)[1:4], [owner], *list(link)[5:-1], copy_entity(model, definition))
            add_entity(model, link.is_a(), new_global_id(), *attributes)
