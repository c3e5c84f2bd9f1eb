"""A building's floor area, from the outlines of its slabs. This follows no national rule of measurement."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import ROOFS, ClassGroup, Nature
from .meshes import Mesh, MeshSource

_HEADROOM = 1.8  # metres; slabs that lie closer together are one floor
_LEVEL = 0.98  # the upward share of a floor's normal
_ENOUGH = 0.4  # of the rooms, or of the roofs, for the floors to be those of the building
_OUTDOORS = (Nature.SITE_WORK, Nature.SCENERY, Nature.FOUNDATION)


class _Outline(NamedTuple):
    top: float
    shape: Any
    is_floor: bool


def measure_floor_area(inventory: Inventory, meshes: MeshSource, scale: float) -> float | None:
    """Add up the floors that have a slab or a roof over them. A model without its slabs may still have its rooms."""
    import shapely

    is_floor = {
        id_: each.class_group is ClassGroup.FLOOR and inventory.subjects[id_].predefined_type != "LANDING"
        for id_, each in inventory.elements.items()
        if each.class_group in ROOFS or inventory.subjects[id_].ifc_class.startswith("IfcSlab")
        if each.nature not in _OUTDOORS and not inventory.is_to_go(id_)
    }
    outlines = list(_outlines(meshes(is_floor), is_floor, scale))
    has_roof, area = any(inventory.elements[id_].class_group in ROOFS for id_ in is_floor), 0.0
    levels = _levels(outlines)
    for level in levels:
        shape = shapely.union_all([each.shape for each in level])
        above = [each.shape for each in outlines if each.top >= level[0].top + _HEADROOM]
        area += shape.intersection(shapely.union_all(above)).area if has_roof or len(levels) > 1 else shape.area
    spaces = dict.fromkeys((each.id for each in inventory.of_kind(Kind.SPACE)), True)
    rooms = _levels(_outlines(meshes(spaces), spaces, scale))
    in_rooms = sum(shapely.union_all([each.shape for each in level]).area for level in rooms)
    area = area if area > _ENOUGH * in_rooms else in_rooms
    covered = shapely.union_all([each.shape for each in outlines]).area
    return float(f"{area:.6g}") if area > _ENOUGH * covered else None  # or the model is only a roof


def _levels(outlines: Iterable[_Outline]) -> list[list[_Outline]]:
    levels: list[list[_Outline]] = []
    for floor in sorted((each for each in outlines if each.is_floor), key=lambda each: each.top):
        if levels and floor.top - levels[-1][0].top < _HEADROOM:
            levels[-1].append(floor)
        else:
            levels.append([floor])
    return levels


def _outlines(meshes: Iterable[Mesh], is_floor: dict[int, bool], scale: float) -> Iterable[_Outline]:
    import shapely

    for mesh in meshes:
        corners = mesh.vertices[mesh.triangles] * scale
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        sizes = np.linalg.norm(normals, axis=1)
        is_seen = np.abs(normals[:, 2]) > 1e-6
        if is_seen.any():
            is_level = sizes[np.abs(normals[:, 2]) > _LEVEL * sizes].sum() > sizes[is_seen].sum() / 2
            shape = shapely.union_all(shapely.polygons(corners[is_seen][..., :2]), grid_size=1e-4)
            yield _Outline(float(corners[..., 2].max()), shape, is_floor[mesh.element_id] and bool(is_level))
