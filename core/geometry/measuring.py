"""The length, area and volume that a shape stands for, by the kind of element. These are this product's conventions."""

from collections.abc import Sequence

import numpy as np

from ..ifc.classes import BARS, CURTAIN_WALL, FILLINGS, RAILING, RUNS, WALL
from ..method.inputs.impacts import Per
from ..method.inputs.inventory import Element
from ..method.inputs.roles import ROOFS, ClassGroup
from .bends import rail_length, tube_length, wall_strip
from .meshes import Mesh
from .sizes import Sizes, face_area, sizes_of, top_area

_FOLDED = 1.25  # a plate with this much more area than its largest side shows is folded or curved
_LONGER = 1.02  # than its box, for a length to count as that of a bend
_WIDEST_STRAIGHT_RAIL = 0.5  # metres
_SHEETS = (ClassGroup.WALL, ClassGroup.FLOOR, *ROOFS, ClassGroup.FACADE, ClassGroup.DOOR, ClassGroup.FINISH)


def usual_basis(ifc_class: str, element: Element) -> Per:
    """Return the unit in which a bill would list an element."""
    if ifc_class.startswith((*BARS, RAILING)):
        return Per.LENGTH
    if ifc_class.startswith(("IfcStair", "IfcChimney")):
        return Per.ITEM
    if element.class_group in _SHEETS or ifc_class.startswith(("IfcPlate", "IfcBuildingElementPart")):
        return Per.AREA
    return Per.VOLUME if ifc_class.startswith("IfcFooting") else Per.ITEM


def measure_shape(mesh: Mesh, ifc_class: str, element: Element) -> dict[Per, float]:
    if (sizes := sizes_of(mesh)) is None:
        return {}
    length, area = sizes.level_length if ifc_class.startswith(RUNS) else sizes.extents[0], 0.0
    if ifc_class.startswith(BARS):
        area, is_slender = sizes.surface, sizes.extents[1] < 0.05 * length
        bent = None if is_slender or sizes.is_prism else tube_length(mesh, sizes.surface, sizes.volume)
        length = bent if bent and bent > _LONGER * length else length
    elif ifc_class.startswith(FILLINGS):
        area = sizes.extents[0] * sizes.extents[1]
    elif ifc_class.startswith(RAILING) and sizes.level_width > _WIDEST_STRAIGHT_RAIL:
        length = max(length, rail_length(mesh) or 0)
    elif ifc_class.startswith(WALL) and _may_be_curved(sizes):
        strip = wall_strip(mesh)
        if strip and strip[0] > _LONGER * length:
            length, area = strip[0], (sizes.volume or 0) / strip[1]
    return _rounded({Per.LENGTH: length, Per.AREA: area or _sheet_area(sizes, element), Per.VOLUME: sizes.volume})


def _may_be_curved(sizes: Sizes) -> bool:
    """Tell whether a wall's box is much wider than the wall is thick, which is about its volume over a face."""
    return bool(sizes.volume) and sizes.level_width > 1.5 * (sizes.volume or 0) / (sizes.surface / 2)


def _sheet_area(sizes: Sizes, element: Element) -> float:
    area, thickness = face_area(sizes), sum(layer.thickness or 0 for layer in element.build_up.layers)
    if thickness and sizes.volume and 0 < _FOLDED * area < sizes.volume / thickness <= sizes.surface / 2:
        return sizes.volume / thickness
    if element.class_group in ROOFS and (top := top_area(sizes)) > _FOLDED * area:
        return top
    return area


def measure_together(meshes: Sequence[Mesh], ifc_class: str, element: Element) -> dict[Per, float]:
    """Measure a wall or a curtain wall from its pieces. They lie on and in each other, so their areas do not add up."""
    starts = np.cumsum([0, *(len(each.vertices) for each in meshes)])
    triangles = [each.triangles + start for each, start in zip(meshes, starts, strict=False)]
    merged = Mesh(0, np.concatenate([each.vertices for each in meshes]), np.concatenate(triangles).astype(np.int32))
    measured = measure_shape(merged, ifc_class, element)
    sizes = sizes_of(merged) if ifc_class.startswith(CURTAIN_WALL) else None
    if sizes and sizes.level_width > 2 * _WIDEST_STRAIGHT_RAIL:  # it is curved, or turns a corner
        pieces = list(filter(None, map(sizes_of, meshes)))
        faces = (
            each.extents[0] * each.extents[2] if each.extents[1] < 5 * each.extents[2] else face_area(each)
            for each in pieces
        )
        area, length = max(measured[Per.AREA], sum(faces)), max(measured[Per.LENGTH], rail_length(merged) or 0)
        measured |= _rounded({Per.AREA: area, Per.LENGTH: length})
    return measured


def _rounded(sizes: dict[Per, float | None]) -> dict[Per, float]:
    """Round, so that like elements in different places are of one size. Blender's meshes hold no more digits."""
    return {per: float(f"{size:.7g}") for per, size in sizes.items() if size}
