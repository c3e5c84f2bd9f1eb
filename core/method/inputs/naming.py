"""An architect's words for elements and their parts. The model's own names are often codes."""

import re

from ...support.text import one_line
from .inventory import Inventory, Layer
from .roles import FABRIC, ClassGroup

_SERIAL = re.compile(r"(?<=\D) \d{5,}\b")  # ArchiCAD adds one to the name of a material
_SIZE = re.compile(
    r"(?<![\d.,])(\d+(?:[.,]\d+)?)\s*(?:mm|cm|m)?\s*[x×]\s*(\d+(?:[.,]\d+)?)(?![\d.,]|\s*(?:mm)?\s*[x×]\s*\d)"
)
_OWN_WORD = re.compile(r" (as|or|of|on|with|among) |^(piece|frame|covering|floor|wall|roof|thin floor|door|window)$")
_BY_CLASS = ("Mullion", "Curtain panel", "Landing", "Stair flight")
_PIECE_OF_GLAZING = {"Member": "Mullion", "Plate": "Glazed panel"}
_NAMED_SUBSTANCES = ("timber", "concrete", "steel", "aluminium", "plastic")


def material_name(layer: Layer) -> str:
    return one_line(_SERIAL.sub("", layer.name).replace("_", " ")) or "Unnamed layer"


def noun_of(inventory: Inventory, element_id: int) -> str:
    """Return what an element is, such as "Window" or "Toilet". It is empty where nothing tells."""
    thing, kind = inventory.elements[element_id].identity.thing, inventory.kind_label(element_id)
    if thing in ("curtain wall", "roof glazing") and kind in _PIECE_OF_GLAZING:
        return _PIECE_OF_GLAZING[kind]
    is_telling = thing and kind not in _BY_CLASS and not (kind and _OWN_WORD.search(thing))
    is_telling = is_telling and (not kind or inventory.elements[element_id].class_group not in FABRIC)
    noun = thing.partition(" as ")[0] if is_telling and thing != "piece" else kind
    return noun[:1].upper() + noun[1:]


def work_name(inventory: Inventory, element_id: int, layer: Layer | None, is_outer: bool) -> str:
    """Name a part as a bill would, so that like work has one name: "Timber window", "Inner door" or a material."""
    element = inventory.elements[element_id]
    solids = [each for each in element.build_up.layers if not each.is_air]
    is_sheet = element.class_group in (*FABRIC, ClassGroup.FINISH) and element.identity.thing != "stair or ramp"
    noun = noun_of(inventory, element_id)
    if is_sheet and len(solids) == 1 and (layer or solids[0].identity.thing):
        name = material_name(solids[0])  # "Aluminium" alone does not say that the roof is meant
        is_bare = element.class_group in FABRIC and noun and noun.lower() not in name.lower()
        return f"{name} {noun.lower()}" if is_bare else name
    if layer:
        return material_name(layer)
    if not noun:
        return plain_name(inventory, element_id)
    side = ("outer" if is_outer else "inner") if noun in ("Door", "Wall", "Railing") else ""
    substance = element.identity.substance if element.identity.substance in _NAMED_SUBSTANCES else ""
    if element.class_group is ClassGroup.SERVICE or substance in noun.lower():
        substance = ""
    words = one_line(f"{side} {substance} {noun[0].lower()}{noun[1:]}") if side or substance else noun
    return words[0].upper() + words[1:]


def plain_name(inventory: Inventory, element_id: int) -> str:
    """Turn `M_Fixed:2800mm x 2410mm` into `Window, 2800 × 2410`. A name that a person wrote stays."""
    label = inventory.group_label(element_id)
    if element_id not in inventory.elements:
        return label
    noun, (family, colon, own) = noun_of(inventory, element_id), label.partition(":")
    if not (colon or "_" in label or label.startswith("Ifc") or _SERIAL.search(label) or label[:1].isdigit()):
        return label
    rest = one_line(_SERIAL.sub("", own.strip() or family).removeprefix("M_").replace("_", " "))
    if noun and (size := _SIZE.search(rest) or _SIZE.search(family)):
        return f"{noun}, {size[1]} × {size[2]}"
    if not noun:
        return (
            one_line(f"{family.removeprefix('M_').replace('_', ' ')}, {rest}")
            if colon and rest not in family
            else rest or label
        )
    return noun if not rest or rest.startswith("Ifc") else rest if noun.lower() in rest.lower() else f"{noun}, {rest}"
