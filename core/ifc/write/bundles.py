"""Takes apart IfcPropertySetDefinitionSet, so that a subject can leave just one of the sets in it."""

from collections.abc import Iterable

from .. import raw
from ..entities import new_global_id
from ..raw import Entity, Model
from ..read.loader import definitions_in


def bundles_in(model: Model) -> list[Entity]:
    """Return the raw relationships that give several sets at once."""
    relations = () if model.schema == "IFC2X3" else raw.by_type(model, "IfcRelDefinesByProperties")
    return list(filter(_is_bundle, relations))


def _is_bundle(entity: Entity) -> bool:
    definitions = raw.related(entity, raw.DEFINITION) if entity.is_a("IfcRelDefinesByProperties") else ()
    return bool(definitions) and not definitions[0].id()


def unbundle(model: Model, set_ids: Iterable[int]) -> None:
    """Give every bundled set a relationship of its own, if a bundle holds one of these sets.

    The model means the same afterwards. This stays out of undo, where ifcopenshell crashes on restoring a bundle.
    """
    users = (user for set_id in set(set_ids) for user in model.get_inverse(model.by_id(set_id)))
    if not any(_is_bundle(raw.bare(user)) for user in users):
        return
    members = {bundle.id(): [each.id() for each in definitions_in(bundle)] for bundle in bundles_in(model)}
    bundled = {set_id for ids in members.values() for set_id in ids}
    transaction, model.transaction = model.transaction, None
    try:
        for relation_id, ids in members.items():
            relation = model.by_id(relation_id)
            for set_id in ids[:1]:
                relation[raw.DEFINITION] = model.by_id(set_id)
            for set_id in ids[1:]:
                model.create_entity(relation.is_a(), new_global_id(), *list(relation)[1:5], model.by_id(set_id))
        for set_id in sorted(bundled):
            _renew(model, set_id)
    finally:
        model.transaction = transaction


def _renew(model: Model, set_id: int) -> None:
    """Recreate a set under its id. Otherwise ifcopenshell counts the bundle as a user, and raises once that goes."""
    old = model.by_id(set_id)
    uses = []
    for user in model.get_inverse(old):
        for index, argument in enumerate(user):
            items = argument if isinstance(argument, tuple) else (argument,)
            ids = [each.id() for each in items if hasattr(each, "is_a")]
            if set_id in ids:
                uses.append((user, index, ids, isinstance(argument, tuple)))
    ifc_class, arguments = old.is_a(), list(old)
    model.remove(old)
    model.create_entity(ifc_class, *arguments, id=set_id)
    for user, index, ids, is_list in uses:
        user[index] = [model.by_id(each) for each in ids] if is_list else model.by_id(set_id)
