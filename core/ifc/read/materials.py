"""Reads the materials of elements, from IFC's many ways of stating them."""

import re
from collections import Counter

from ...method.inputs.inventory import BuildUp, Layer
from .. import raw
from ..raw import Entity, Model

_THICKEST = 8  # metres
_AIR = re.compile(
    r"(^|[-:_/(] ?)(air|aire|aria|luft|lucht|void|cavity|vide)\W*$|\bair[ _-]?(gap|space|layer|cavity)"
    r"|\b(un)?ventilated (cavity|void|gap)|luft(schicht|raum|spalt)|hinterlüftung|\b(lucht)?spouw\b"
    r"|lame d.air|vide d.air|^(air|luft|lucht)[ _-]*\d|^lucht[ _-]*frame"
    r"|c[aá]mara de a(ire|r)|camera d.aria|intercapedine|caixa de ar"
    r"|hulrum|ilma(rako|väli)|tuuletus(rako|väli)|pustka|空気層|通気層",
    re.IGNORECASE,
)


def read_build_ups(model: Model) -> dict[int, BuildUp]:
    """Return the build-up of each occurrence or type that has materials."""
    metres = length_unit(model)
    known: dict[int, BuildUp] = {}
    build_ups = {}
    for relation in raw.by_type(model, "IfcRelAssociatesMaterial"):
        for material in raw.related(relation, raw.DEFINITION):
            if material.is_a() in ("IfcMaterialLayerSetUsage", "IfcMaterialProfileSetUsage"):
                material = material.get_argument(0) or material
            if material.id() not in known:
                known[material.id()] = _tidied(_build_up(material, metres))
            for owner in raw.related(relation, raw.OBJECTS):
                build_ups[owner.id()] = known[material.id()]
    return build_ups


def _build_up(definition: Entity, metres: float) -> BuildUp:
    if definition.is_a("IfcMaterialLayerSet"):
        layers = raw.related(definition, 0)
        # Some exporters mark every layer as ventilated.
        trusts_flag = not all(layer.get_argument(2) is True for layer in layers)
        return BuildUp(tuple(_layer(layer, metres, trusts_flag) for layer in layers), is_layered=True)
    if definition.is_a("IfcMaterialLayer"):
        return BuildUp((_layer(definition, metres, False),), is_layered=True)
    if definition.is_a("IfcMaterial"):
        materials = [definition]
    elif definition.is_a("IfcMaterialList"):
        materials = list(raw.related(definition, 0))
    else:
        parts = raw.attribute(definition, "MaterialConstituents") or raw.attribute(definition, "MaterialProfiles")
        materials = [material for part in parts or (definition,) if (material := raw.attribute(part, "Material"))]
    names = {material.id(): raw.text(material, 0) for material in materials}
    return BuildUp(tuple(Layer(id_, name, None, bool(_AIR.search(name))) for id_, name in names.items()))


def _tidied(build_up: BuildUp) -> BuildUp:
    """Number the layers that share a name, and correct thicknesses that are in millimetres in a model of metres."""
    scale = 1e-3 if sum(layer.thickness or 0 for layer in build_up.layers) > _THICKEST else 1
    names, layers = [layer.names[0] for layer in build_up.layers], []
    counts, seen = Counter(names), Counter[str]()
    for name, layer in zip(names, build_up.layers, strict=True):
        seen[name] += 1
        thickness = layer.thickness and round(layer.thickness * scale, 7)
        layers.append(layer._replace(thickness=thickness, number=seen[name] if counts[name] > 1 else 0))
    return build_up._replace(layers=tuple(layers))


def _layer(layer: Entity, metres: float, trusts_flag: bool) -> Layer:
    material = layer.get_argument(0)
    name = (raw.text(material, 0) if material else "") or raw.attribute(layer, "Name") or ""
    is_air = ((trusts_flag or not material) and layer.get_argument(2) is True) or bool(_AIR.search(name))
    name = name or ("Air" if is_air else "Unnamed layer")
    thickness = layer.get_argument(1)
    thickness = thickness * metres if isinstance(thickness, int | float) else None
    return Layer(material.id() if material else None, name, thickness, is_air)


def length_unit(model: Model) -> float:
    from ifcopenshell.util.unit import calculate_unit_scale

    try:
        return float(calculate_unit_scale(model))
    except (AttributeError, IndexError, TypeError):  # a project with no units, or a unit with no definition
        return 1.0
