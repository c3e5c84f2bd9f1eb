"""The thickness of walls, slabs and coverings whose materials give none. Nothing is meshed for it."""

from dataclasses import replace

import numpy as np

from ...method.inputs.inventory import Inventory
from .. import raw
from ..raw import Entity, Model
from .materials import length_unit

_SHEETS = ("IfcWall", "IfcSlab", "IfcCovering", "IfcPlate", "IfcBuildingElementPart")
_THICKEST = 1.0  # metres; more is the height or the span of a wall that bends
_MOST_POINTS = 500  # a shape with more is no plain sheet


def with_thicknesses(model: Model, inventory: Inventory) -> Inventory:
    """Give each sheet its thickness: that of its solid layers, or else the least side of its shape's own box."""
    metres, of_shapes, changed = length_unit(model), dict[int, float](), {}
    for id_, element in inventory.elements.items():
        thickness = sum(layer.thickness or 0 for layer in element.build_up.layers if not layer.is_air)
        if not thickness and inventory.subjects[id_].ifc_class.startswith(_SHEETS):
            for shape in raw.related(raw.by_id(model, id_), raw.REPRESENTATION):
                if shape.id() not in of_shapes:
                    of_shapes[shape.id()] = _least_side(shape) * metres
                thickness = of_shapes[shape.id()] * (of_shapes[shape.id()] <= _THICKEST)
        if thickness:
            changed[id_] = element._replace(thickness=round(thickness, 4))
    return replace(inventory, elements=inventory.elements | changed)


def _least_side(shape: Entity) -> float:
    """Return 0 unless the body is one solid of a plain kind."""
    bodies = (each for each in raw.related(shape, 2) if raw.text(each, 1) == "Body")
    items = [item for body in bodies for item in raw.related(body, 3)]
    try:
        return float(min(_sides(items[0]))) if len(items) == 1 else 0.0
    except (AttributeError, IndexError, RuntimeError, TypeError, ValueError, np.linalg.LinAlgError):  # a damaged shape
        return 0.0


def _sides(solid: Entity) -> list[float]:
    while solid.is_a("IfcBooleanResult"):
        solid = solid.get_argument(1)
    if solid.is_a("IfcExtrudedAreaSolid"):
        return [solid.get_argument(3), *_profile_sides(solid.get_argument(0))]
    if solid.is_a("IfcTessellatedFaceSet"):
        return _extents(solid.get_argument(0).get_argument(0))
    if solid.is_a("IfcFacetedBrep") and len(faces := raw.related(solid.get_argument(0), 0)) < _MOST_POINTS / 4:
        loops = (bound.get_argument(0) for face in faces for bound in raw.related(face, 0))
        return _extents([point.get_argument(0) for loop in loops for point in raw.related(loop, 0)])
    return [0.0]


def _profile_sides(profile: Entity) -> list[float]:
    if profile.is_a("IfcRectangleProfileDef"):
        return [profile.get_argument(3), profile.get_argument(4)]
    outline = profile.get_argument(2) if profile.is_a("IfcArbitraryClosedProfileDef") else None
    if outline is not None and outline.is_a("IfcPolyline"):
        return _extents([point.get_argument(0) for point in raw.related(outline, 0)])
    if outline is not None and outline.is_a("IfcIndexedPolyCurve"):
        return _extents(outline.get_argument(0).get_argument(0))
    return []


def _extents(points: list[tuple[float, ...]]) -> list[float]:
    """Return the sides of two boxes round the points: one on the axes, and one turned to fit them."""
    corners = np.array([*set(points)])
    centred = corners - corners.mean(axis=0)
    turned = centred @ np.linalg.eigh(centred.T @ centred)[1]
    return [*np.ptp(centred, axis=0).tolist(), *np.ptp(turned, axis=0).tolist()]
