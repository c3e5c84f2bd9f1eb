"""Adds entities so that undoing them is quick, and copies them.

ifcopenshell 0.8 notes all that a new entity refers to, down to an element's geometry, and searches that list at
every later removal. An entity that is added empty and filled in afterwards leaves the list as it was.
"""

from typing import Any

from . import raw
from .raw import Entity, Model

# What belongs to one set or value alone, and so is copied with it. Units, enumerations and owners are common.
_OWNED = (
    *("IfcProperty", "IfcMeasureWithUnit", "IfcDateAndTime", "IfcCalendarDate"),
    *("IfcTimeSeries", "IfcTimeSeriesValue", "IfcIrregularTimeSeriesValue"),
)
_attribute_names: dict[str, tuple[str, ...]] = {}


def add_entity(model: Model, ifc_class: str, *arguments: Any, **named: Any) -> Entity:
    """Add an entity that refers to others. Takes the arguments of `model.create_entity`."""
    transaction, model.transaction = model.transaction, None
    try:
        entity = model.create_entity(ifc_class)
        # What `Transaction.store_create` would read back from the entity, at many times the cost.
        record = {"id": entity.id(), "type": ifc_class}
        if transaction is not None:
            transaction.operations.append({"action": "create", "value": record})
        names = _names_of(entity)
        for index, argument in (*enumerate(arguments), *((names.index(key), each) for key, each in named.items())):
            if argument is not None:
                entity[index] = argument
                record[names[index]] = _for_redo(argument)
    finally:
        model.transaction = transaction
    return entity


def _names_of(entity: Entity) -> tuple[str, ...]:
    bare = raw.bare(entity)
    if (ifc_class := bare.is_a(True)) not in _attribute_names:
        _attribute_names[ifc_class] = tuple(bare.get_attribute_names())
    return _attribute_names[ifc_class]


def _for_redo(argument: Any) -> Any:
    if isinstance(argument, str | int | float):
        return argument
    if isinstance(argument, list | tuple):
        return tuple(map(_for_redo, argument))
    bare = raw.bare(argument)
    return {"id": entity_id} if (entity_id := bare.id()) else {"type": bare.is_a(), "value": bare.get_argument(0)}


def new_global_id() -> str:
    import ifcopenshell.guid

    return ifcopenshell.guid.new()


def copy_entity(model: Model, entity: Entity) -> Entity:
    """Copy a set, value or series with all that belongs to it, so that an edit to one cannot reach the other."""
    copies: dict[int, Entity] = {}

    def copied(argument: Any) -> Any:
        if isinstance(argument, tuple):
            return [copied(each) for each in argument]
        if not hasattr(argument, "is_a"):
            return argument
        if not argument.id():
            return model.create_entity(argument.is_a(), argument.wrappedValue)
        if argument.id() != entity.id() and not any(map(argument.is_a, _OWNED)):
            return argument
        if argument.id() not in copies:
            arguments = [copied(each) for each in argument]
            arguments[:1] = [new_global_id()] if argument.is_a("IfcRoot") else arguments[:1]
            copy = copies[argument.id()] = add_entity(model, argument.is_a(), *arguments)
            for link in model.get_inverse(argument) if argument.is_a("IfcTimeSeries") else ():
                if link.is_a("IfcExternalReferenceRelationship"):
                    add_entity(model, link.is_a(), *list(link)[:3], [copy])
        return copies[argument.id()]

    return copied(entity)
