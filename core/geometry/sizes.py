"""The length, area and volume of a mesh. How each is taken is this product's convention."""

from typing import NamedTuple

import numpy as np

from ..method.numbers.distribution import Floats
from .meshes import Mesh

_SAME_SIDE = 0.5  # the cosine of the angle within which a face counts as part of a side


class Sizes(NamedTuple):
    longest: float  # the longest side of the box that is square to its largest faces
    level_length: float  # the same, of the sides that are not upright
    box_face: float  # the area of that box's largest side
    face: float  # its largest side, seen square on, less any openings
    top: float  # the true area of what can be seen from above
    surface: float
    volume: float | None  # None where the mesh is not closed


def sizes_of(mesh: Mesh, with_faces: bool = True) -> Sizes | None:
    """Measure a mesh, unless it has no area. `face` and `top` are slow, and are zero without `with_faces`."""
    vertices = mesh.vertices - mesh.vertices[0]  # keeps the digits of models that lie at map coordinates
    corners = vertices[mesh.triangles]
    vectors = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    areas = np.linalg.norm(vectors, axis=1)
    is_real = areas > 1e-12
    if not is_real.any():
        return None
    corners, vectors, areas = corners[is_real], vectors[is_real], areas[is_real]
    normals, surface = vectors / areas[:, None], float(areas.sum())
    signed_volume = float((corners[:, 0] * vectors).sum()) / 3
    is_closed = np.linalg.norm(vectors.sum(axis=0)) < 1e-4 * surface and abs(signed_volume) > 1e-12
    axes = _axes(normals, areas)
    extents = np.ptp(vertices @ axes.T, axis=0)
    face = top = 0.0
    if with_faces:
        facing = normals @ axes[0]
        side = max(facing, -facing, key=lambda each: float((areas * each)[each > _SAME_SIDE].sum())) > _SAME_SIDE
        face = _outline_area(corners[side] @ axes.T, areas[side])
        is_up = normals[:, 2] * (-1 if is_closed and signed_volume < 0 else 1) > 0.2
        if is_up.any():
            seen = _outline_area(corners[is_up][..., ::-1], areas[is_up]) / np.abs(vectors[is_up, 2]).sum()
            top = float(areas[is_up].sum() * seen)
    return Sizes(
        float(extents.max()),
        float(extents[np.abs(axes[:, 2]) < 0.9].max()),
        float(np.sort(extents)[1:].prod()),
        face,
        top,
        surface,
        abs(signed_volume) if is_closed else None,
    )


def _outline_area(corners: Floats, areas: Floats) -> float:
    """Return the area of triangles seen along the first axis. Layers, battens or panes that overlap count once."""
    if np.ptp(corners[..., 0]) < 1e-6:
        return float(areas.sum())
    import shapely

    return float(shapely.union_all(shapely.polygons(corners[..., 1:].round(9))).area)


def _axes(normals: Floats, areas: Floats) -> Floats:
    first = _commonest(normals, areas)
    across = np.abs(normals @ first) < 0.01
    second = _commonest(normals[across], areas[across]) if across.any() else np.eye(3)[np.abs(first).argmin()]
    second = second - first * (second @ first)
    second = second / np.linalg.norm(second)
    return np.array([first, second, np.cross(first, second)])


def _commonest(normals: Floats, areas: Floats) -> Floats:
    """Return the direction that most area faces, either way."""
    steps = np.rint(normals * 997).astype(np.int64)
    codes = np.abs(steps @ np.array([1, 2001, 2001**2]))
    _, firsts, groups = np.unique(codes, return_index=True, return_inverse=True)
    return np.asarray(normals[firsts[np.bincount(groups, areas).round(9).argmax()]])
