"""The fast way to read a model. Attribute access by name costs over ten times as much as by position here.

A raw entity answers `id()`, `is_a()` and `get_argument(index)`. It is for reading only: a write would escape undo.
Never compare one with `==` or `in`: on ifcopenshell 0.8, comparing it with None crashes the process.
"""

from contextlib import suppress
from typing import Any

from ..support.messages import Refusal

Model = Any  # an ifcopenshell.file; its annotations differ between the supported versions
Entity = Any

# Positions of attributes, which are the same in every supported schema.
GLOBAL_ID, OWNER_HISTORY, NAME, DESCRIPTION = range(4)  # of an IfcRoot
OBJECTS = 4  # the RelatedObjects of an IfcRelDefines, IfcRelAssociates or IfcRelAssigns
DEFINITION = 5  # what an IfcRelDefines or IfcRelAssociates gives its objects
ASSIGNED_TO = 6  # the control, group or product of an IfcRelAssigns
RELATING, RELATED = 4, 5  # the two ends of an IfcRelDecomposes, and of most kinds of IfcRelConnects
PROPERTIES = 4  # of an IfcPropertySet
TYPE_SETS = 5  # the HasPropertySets of an IfcTypeObject
REPRESENTATION = 6  # of an IfcProduct


def refuse_streamed(model: Model) -> None:
    if type(model).__name__ in ("stream", "sqlite"):
        raise Refusal("streamed-model")


def copy_model(model: Model) -> Model:
    return type(model).from_string(model.to_string())


def bare(wrapper: Any) -> Any:
    # ifcopenshell 0.8 wraps its C++ objects; 0.9 is the C++ object.
    return getattr(wrapper, "wrapped_data", wrapper)


def by_type(model: Model, ifc_class: str) -> tuple[Entity, ...]:
    """Return the raw entities of a class, or none if the model's schema has no such class."""
    try:
        return tuple(bare(model).by_type(ifc_class))
    except RuntimeError:
        return ()


def by_id(model: Model, entity_id: int) -> Entity:
    return bare(model).by_id(entity_id)


def inverse(entity: Entity, name: str) -> tuple[Entity, ...]:
    follow = entity._get_inverse if hasattr(type(entity), "_get_inverse") else entity.get_inverse
    try:
        return tuple(follow(name))
    except RuntimeError:
        return ()


def attribute(entity: Entity, name: str) -> Any:
    """Return an attribute by name, or None if there is none. Use it where positions differ by class or schema."""
    index = entity.get_argument_index(name)
    try:
        return entity.get_argument(index) if 0 <= index < len(entity) else None
    except RuntimeError:  # see `arguments`
        return None


def arguments(entity: Entity, start: int) -> list[Any]:
    """Return the attributes from a position on. Exporters omit empty last ones, where ifcopenshell 0.8 raises."""
    values = []
    with suppress(RuntimeError):
        for index in range(start, len(entity)):
            values.append(entity.get_argument(index))
    return values


def text(entity: Entity, index: int) -> str:
    try:
        value = entity.get_argument(index)
    except RuntimeError:  # see `arguments`
        return ""
    return value if isinstance(value, str) else ""


def related(entity: Entity, index: int) -> tuple[Entity, ...]:
    """Return the entities in an attribute that holds one, several or, in a damaged file, none."""
    value = entity.get_argument(index)
    if value is None:
        return ()
    return value if isinstance(value, tuple) else (value,)
