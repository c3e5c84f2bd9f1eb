"""The COBie sheets that ifcfm makes of a model, before any service life data is filled in."""

from __future__ import annotations

import re
from collections.abc import Iterable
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


class BaseSheet(NamedTuple):
    headings: list[str]
    colours: list[str]
    rows: list[list[object]]


def cobie_sheets(model: Model) -> tuple[dict[str, BaseSheet], list[str]]:
    """With notes. The rows are taken one by one: ifcfm's own Parser stops at one odd element, and drops namesakes."""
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
        found = [_row(model, category, element) for element in tracked(elements, Message("listing-sheet", sheet=title))]
        if failed := sum(not is_whole for _, is_whole in found):
            notes.append(Message("ifcfm-rows-incomplete", count=failed, title=title))
        rows = [row for row, _ in found if row and not (title == "Attribute" and _is_ours(row, prefix))]
        rows = [row for row in rows if title != "Contact" or row["Email"]]
        unique = {tuple(str(row.get(key)) for key in category["keys"]): row for row in rows}
        headings = category["headers"]
        sheets[title] = BaseSheet(
            [re.sub(r"^External(?=System$|Object$|Identifier$)", "Ext", each) for each in headings]
            if title != "Facility"
            else list(headings),
            [palette.get(letter, "") for letter in category["colours"].ljust(len(headings))],
            [[_cell(unique[key].get(each)) for each in headings] for key in sorted(unique)],
        )
    return sheets, notes


def _storeys(model: Model) -> list[Entity]:
    return list(model.by_type("IfcBuildingStorey"))


def _without_loose_storeys(model: Model) -> Model:
    """ifcfm stops at a storey that is part of nothing. In a copy, it joins the building, or goes if it is empty."""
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
    """COBie refers to a row by its name. Namesakes are numbered, in a copy of the model."""
    names: dict[int, str] = {}
    for title in ("Facility", "Floor", "Space", "Type", "Component"):
        try:
            names |= _new_names(categories[title]["get_category_elements"](model))
        except Exception:  # it is reported when the sheet is made
            continue
    if not names:
        return model, []
    copy = copy_model(model)
    for id_, name in names.items():
        copy.by_id(id_).Name = name
    return copy, [Message("cobie-names-numbered", count=len(names))]


def _new_names(entities: Iterable[Entity]) -> dict[int, str]:

    found = sorted((each.id(), (each.Name or "").strip(), each.is_a()) for each in entities)
    taken, numbers = {name_key(name) for _, name, _ in found}, {"": 0, NOT_GIVEN: 0}
    names: dict[int, str] = {}
    for id_, name, ifc_class in found:
        if (own := name_key(name)) not in numbers:
            numbers[own] = 1
            continue
        while name_key(names.get(id_, name)) in taken:
            numbers[own] += 1
            names[id_] = f"{ifc_class if own in ('', NOT_GIVEN) else name} ({numbers[own]})"
        taken.add(name_key(names[id_]))
    return names


def _row(model: Model, category: dict[str, Any], element: Any) -> tuple[dict[str, Any], bool]:
    """With whether it is whole. ifcfm fails on an element in no space or storey, whose life still has to go out."""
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
    """ifcfm prints our ranges as Python objects, and repeats a type's sets on its components."""
    set_name = str(attribute["ExternalObject"])
    # It repeats the note of the latest inspection, which has a row of its own.
    is_our_summary = (set_name, attribute["Name"]) == (CONDITION, DESCRIPTION)
    return (
        is_our_set(set_name, prefix)
        or set_name == OUR_NAME
        or is_our_summary
        or bool(attribute_key(str(attribute["Name"]), set_name, Kind.TYPE))
    )


def _cell(value: Any) -> object:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list | tuple):
        value = ", ".join(map(str, value))
    return value if isinstance(value, int | float) else NOT_GIVEN if value is None else str(value) or NOT_GIVEN
