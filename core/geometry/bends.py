"""The true length of what is not straight: a bent pipe, a curved wall, a railing round a corner."""

import numpy as np
from numpy.typing import NDArray

from ..method.numbers.distribution import Floats
from .meshes import Indices, Mesh

_RAIL_REACH = 0.1  # metres; a handrail and the posts beside it are one line
_CAVITY = 0.4  # metres; leaves that are closer than this are one wall
_ROUNDER_THAN_A_SQUARE = 15  # its outline squared over its area: a circle has 12.6, and a square 16
_FIT = 0.1  # how closely a face must match the section of a tube


def tube_length(mesh: Mesh, surface: float, volume: float | None) -> float | None:
    """Return the volume over the section, or None if no faces are the ends of an even tube.

    An end is a flat face whose edge is to its area as the tube's side is to its volume (Pappus's theorem).
    """
    areas, edges = _flat_faces(mesh)
    if volume is None:  # ifcopenshell 0.8 turns one end of a swept pipe inside out
        is_round = edges**2 < _ROUNDER_THAN_A_SQUARE * areas
        return float((surface - areas[is_round].sum()) / edges[is_round].min()) if is_round.sum() == 2 else None
    of_tube = (surface - 2 * areas) / volume
    fitting = areas[np.abs(edges / areas - of_tube) < _FIT * of_tube]
    if not len(fitting):
        return None
    ends = fitting[fitting < 1.5 * fitting.min()]  # one that is cut on the slant is larger
    return volume / float(ends.min()) if len(ends) == 2 else None


def _flat_faces(mesh: Mesh) -> tuple[Floats, Floats]:
    """Return the area of each flat face, and the length of its outline."""
    points, welded = np.unique((mesh.vertices - mesh.vertices[0]).round(5), axis=0, return_inverse=True)
    triangles = welded.ravel()[mesh.triangles]
    corners = points[triangles]
    vectors = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    areas = np.linalg.norm(vectors, axis=1)
    triangles, vectors, areas = (each[areas > 1e-12] for each in (triangles, vectors, areas))
    ends = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
    planes = _number_faces(ends, vectors / areas[:, None])
    sides, uses = np.unique(np.column_stack([planes.repeat(3), ends]), axis=0, return_counts=True)
    outline = sides[uses == 1]
    lengths = np.linalg.norm(points[outline[:, 1]] - points[outline[:, 2]], axis=1)
    sums = np.bincount(planes, areas), np.bincount(outline[:, 0], lengths, planes.max() + 1)
    return sums[0].astype(float), sums[1].astype(float)


def _number_faces(ends: Indices, normals: Floats) -> NDArray[np.intp]:
    """Number the flat faces: triangles that share an edge and face the same way are one. Each has three `ends`."""
    codes = ends[:, 0].astype(np.int64) * (ends.max() + 1) + ends[:, 1]
    order = np.argsort(codes, kind="stable")
    is_shared = codes[order][1:] == codes[order][:-1]
    one, other = order[:-1][is_shared] // 3, order[1:][is_shared] // 3
    is_flat = (normals[one] * normals[other]).sum(axis=1) > 0.999
    one, other, faces = one[is_flat], other[is_flat], np.arange(len(normals))
    while (faces[one] != faces[other]).any():
        lowest = np.minimum(faces[one], faces[other])
        np.minimum.at(faces, np.concatenate([faces[one], faces[other]]), np.tile(lowest, 2))
        faces = faces[faces]
    return np.unique(faces, return_inverse=True)[1]


def wall_strip(mesh: Mesh) -> tuple[float, float] | None:
    """Return the length and the thickness of the strip that a wall covers on the plan."""
    import shapely

    corners = (mesh.vertices - mesh.vertices[0])[mesh.triangles][..., :2].round(5)
    polygons = shapely.polygons(corners)
    plan = shapely.union_all(polygons[shapely.area(polygons) > 1e-8])
    plan = plan.buffer(_CAVITY / 2, join_style="mitre").buffer(-_CAVITY / 2, join_style="mitre")
    length = _strip_length(plan.length, plan.area)
    return (length, plan.area / length) if length else None


def rail_length(mesh: Mesh) -> float | None:
    """Return the length on the plan of something slender that is made of many pieces."""
    import shapely

    corners = ((mesh.vertices - mesh.vertices[0])[:, :2] / 0.05).round()[mesh.triangles] * 0.05
    edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 4)
    lines = np.unique(edges[(edges[:, :2] != edges[:, 2:]).any(axis=1)], axis=0).reshape(-1, 2, 2)
    plan = shapely.union_all(shapely.buffer(shapely.linestrings(lines), _RAIL_REACH, quad_segs=2, cap_style="square"))
    plan = plan.simplify(0.04)
    length = _strip_length(plan.length, plan.area)
    return length and length - 2 * _RAIL_REACH


def _strip_length(outline: float, area: float) -> float | None:
    """Return the long side of the rectangle with this outline and area. Bending a strip changes neither."""
    return (outline + (outline**2 - 16 * area) ** 0.5) / 4 if outline**2 > 16 * area > 0 else None
