"""The COBie sheets that ifcfm makes of a model, before any service life data is filled in."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from ...fields.psets import CONDITION
from ...ifc.entities import new_global_id
from ...ifc.ifc2x3.conditions import DESCRIPTION
from ...ifc.ifc2x3.lives import OUR_NAME
from ...ifc.raw import Entity, Model, copy_model
from ...ifc.read.loader import find_prefix
from ...method.inputs.inventory import Kind
from ...support.messages import Message, Refusal
from ...support.progress import tracked
from ...support.text import name_key
from .attribute_names import attribute_key, is_our_set

NOT_GIVEN = "n/a"
_EXTERNAL = re.compile(r"^External(?=System$|Object$|Identifier$)")


class BaseSheet(NamedTuple):
    headings: list[str]
    colours: list[str]
    rows: list[list[object]]


def cobie_sheets(model: Model) -> tuple[dict[str, BaseSheet], list[str]]:
    """Return the sheets and notes, row by row: ifcfm's own Parser stops at one odd element, and drops namesakes."""
    try:
        import ifcopenshell.util.element  # noqa: F401  older releases of ifcfm count on it
        from ifcfm import cobie24legacy as preset  # `cobie24` raises on ifcopenshell 0.9
    except ImportError as error:
        raise Refusal("cobie-needs-ifcfm") from error

    categories, palette = preset.config["categories"], preset.config["colours"]
    # ifcfm passes over a storey that is part of another.
    categories = categories | {"Floor": categories["Floor"] | {"get_category_elements": _storeys}}
    model, notes = _with_unique_names(_without_loose_storeys(model), categories)
    prefix, sheets = find_prefix(model), {}
    for title, category in categories.items():
        try:
            elements = list(category["get_category_elements"](model))
        except Exception as error:  # ifcfm has no exception of its own
            if title in ("Type", "Component"):
                raise Refusal("ifcfm-cannot-list", title=title.lower(), cause=error) from error
            elements = []
            notes.append(Message("ifcfm-sheet-failed", title=title, cause=error))
        listed = [_row(model, category, each) for each in tracked(elements, Message("listing-sheet", sheet=title))]
        if failed := sum(not is_whole for _, is_whole in listed):
            notes.append(Message("ifcfm-rows-incomplete", count=failed, title=title))
        rows = [row for row, _ in listed if row and not (title == "Attribute" and _is_ours(row, prefix))]
        rows = [row for row in rows if title != "Contact" or row["Email"]]
        unique = {tuple(str(row.get(key)) for key in category["keys"]): row for row in rows}
        headers = category["headers"]
        headings = [each if title == "Facility" else _EXTERNAL.sub("Ext", each) for each in headers]
        colours = [palette.get(letter, "") for letter in category["colours"].ljust(len(headers))]
        cells = [[_cell(unique[key].get(each)) for each in headers] for key in sorted(unique)]
        sheets[title] = BaseSheet(headings, colours, cells)
    return sheets, notes


def _storeys(model: Model) -> list[Entity]:
    return list(model.by_type("IfcBuildingStorey"))


def _without_loose_storeys(model: Model) -> Model:
    """ifcfm stops at a storey that is part of nothing. In a copy, add it to the building, or remove it if empty."""
    if not (loose := [each.id() for each in _storeys(model) if not each.Decomposes]):
        return model
    copy = copy_model(model)
    whole = (copy.by_type("IfcBuilding") or copy.by_type("IfcProject"))[0]
    for storey in map(copy.by_id, loose):
        if storey.ContainsElements or storey.IsDecomposedBy:
            copy.create_entity("IfcRelAggregates", new_global_id(), RelatingObject=whole, RelatedObjects=[storey])
        else:
            copy.remove(storey)
    return copy


def _with_unique_names(model: Model, categories: dict[str, Any]) -> tuple[Model, list[str]]:
    """Number the namesakes in a copy of the model, because COBie refers to a row by its name."""
    names: dict[int, str] = {}
    for title in ("Facility", "Floor", "Space", "Type", "Component"):
        with suppress(Exception):  # it is reported when the sheet is made
            names |= _new_names(categories[title]["get_category_elements"](model))
    if not names:
        return model, []
    copy = copy_model(model)
    for id_, name in names.items():
        copy.by_id(id_).Name = name
    return copy, [Message("cobie-names-numbered", count=len(names))]


def _new_names(entities: Iterable[Entity]) -> dict[int, str]:
    named = sorted((each.id(), (each.Name or "").strip(), each.is_a()) for each in entities)
    taken, numbers = {name_key(name) for _, name, _ in named}, {"": 0, NOT_GIVEN: 0}
    names: dict[int, str] = {}
    for id_, name, ifc_class in named:
        if (key := name_key(name)) not in numbers:
            numbers[key] = 1
            continue
        while name_key(names.get(id_, name)) in taken:
            numbers[key] += 1
            names[id_] = f"{ifc_class if key in ('', NOT_GIVEN) else name} ({numbers[key]})"
        taken.add(name_key(names[id_]))
    return names


def _row(model: Model, category: dict[str, Any], element: Any) -> tuple[dict[str, Any], bool]:
    """Return a row and whether it is whole. ifcfm fails on an element in no space or storey, whose life must go out."""
    from ifcopenshell.util.element import get_type

    try:
        return category["get_element_data"](model, element), True
    except Exception:
        if not hasattr(element, "GlobalId") or category["keys"] != ["Name"]:
            return {}, False
        element_type = get_type(element) if element.is_a("IfcElement") else None
        identity = dict.fromkeys(("ExternalIdentifier", "ExternalFacilityIdentifier"), element.GlobalId)
        described = {"Name": element.Name, "Description": element.Description, "ExternalObject": element.is_a()}
        return {**described, **identity, "TypeName": element_type and element_type.Name}, False


def _is_ours(attribute: dict[str, Any], prefix: str) -> bool:
    """Tell whether to drop an attribute as ours. ifcfm garbles ranges, and repeats a type's sets on components."""
    name, set_name = str(attribute["Name"]), str(attribute["ExternalObject"])
    # It repeats the note of the latest inspection, which has a row of its own.
    if (set_name, name) == (CONDITION, DESCRIPTION):
        return True
    return is_our_set(set_name, prefix) or set_name == OUR_NAME or bool(attribute_key(name, set_name, Kind.TYPE))


def _cell(value: Any) -> object:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list | tuple):
        value = ", ".join(map(str, value))
    return value if isinstance(value, int | float) else NOT_GIVEN if value is None else str(value) or NOT_GIVEN
