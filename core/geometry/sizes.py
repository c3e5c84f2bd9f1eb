"""The box, the surface, the volume and the faces of a mesh."""

from typing import NamedTuple

import numpy as np

from ..method.numbers.distribution import Floats
from .meshes import Mesh

_SAME_SIDE = 0.5  # the cosine of the angle within which a face counts as part of a side


class Sizes(NamedTuple):
    """The box is square to the mesh's largest faces."""

    extents: list[float]  # of the box, longest first
    level_length: float  # the longest side that is not upright
    level_width: float  # the shortest such side
    surface: float
    volume: float | None  # None where the mesh is not closed
    is_prism: bool  # it has one section all along its longest side
    corners: Floats  # of its triangles
    normals: Floats  # pointing outwards, where it is closed
    areas: Floats
    axes: Floats


def sizes_of(mesh: Mesh) -> Sizes | None:
    """Measure a mesh, unless it has no area."""
    vertices = mesh.vertices - mesh.vertices[0]  # keeps the digits of models that lie at map coordinates
    corners = vertices[mesh.triangles]
    one, other = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    vectors = (one[:, [1, 2, 0]] * other[:, [2, 0, 1]] - one[:, [2, 0, 1]] * other[:, [1, 2, 0]]) / 2
    areas = np.sqrt((vectors * vectors).sum(axis=1))
    if not (is_real := areas > 1e-12).any():
        return None
    corners, vectors, areas = corners[is_real], vectors[is_real], areas[is_real]
    normals, surface = vectors / areas[:, None], float(areas.sum())
    signed_volume = float((corners[:, 0] * vectors).sum()) / 3
    is_closed = np.linalg.norm(vectors.sum(axis=0)) < 1e-4 * surface and abs(signed_volume) > 1e-12
    axes = _axes(normals, areas)
    extents = np.ptp(vertices @ axes.T, axis=0)
    level, volume = extents[np.abs(axes[:, 2]) < 0.9], abs(signed_volume) if is_closed else None
    section = float(np.abs(vectors @ axes[extents.argmax()]).sum()) / 2
    is_prism = volume is not None and abs(section * extents.max() - volume) < 0.02 * volume
    normals = -normals if is_closed and signed_volume < 0 else normals
    box = sorted(extents.tolist(), reverse=True), float(level.max()), float(level.min())
    return Sizes(*box, surface, volume, is_prism, corners, normals, areas, axes)


def face_area(sizes: Sizes) -> float:
    """Return the area of the largest side, seen square on, less any openings."""
    facing = sizes.normals @ sizes.axes[0]
    side = max(facing, -facing, key=lambda each: float((sizes.areas * each)[each > _SAME_SIDE].sum())) > _SAME_SIDE
    return _outline_area(sizes.corners[side] @ sizes.axes.T, sizes.areas[side])


def top_area(sizes: Sizes) -> float:
    """Return the true area of what can be seen from above."""
    if not (is_up := sizes.normals[:, 2] > 0.2).any():
        return 0.0
    areas = sizes.areas[is_up]
    return float(
        areas.sum() * _outline_area(sizes.corners[is_up][..., ::-1], areas) / (areas @ sizes.normals[is_up, 2])
    )


def _outline_area(corners: Floats, areas: Floats) -> float:
    """Return the area of triangles seen along the first axis. Layers, battens or panes that overlap count once."""
    if np.ptp(corners[..., 0]) < 1e-4:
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
