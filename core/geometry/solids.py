"""Points on a mesh, and whether points lie inside one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..method.numbers.distribution import Floats
from .meshes import Mesh

Mask = NDArray[np.bool_]

_PAIRS_AT_ONCE = 1_000_000  # of a point and a triangle; bounds the memory that a test takes
# Axes a little off the building's own, so that lines along them do not run in its faces.
_SKEW = np.array([[1.0, 0.0371, -0.0529], [-0.0433, 1.0, 0.0617], [0.0587, -0.0313, 1.0]])


class Samples(NamedTuple):
    """Points that each stand for an equal share of a surface."""

    points: Floats
    normals: Floats  # of unit length, pointing out of a mesh whose faces agree on where that is
    area_each: float

    def where(self, mask: Mask) -> Samples:
        return Samples(self.points[mask], self.normals[mask], self.area_each)


def bounds(points: Floats) -> Floats:
    """Return the lowest and the highest corner of the box round some points."""
    return np.array([points.min(axis=0), points.max(axis=0)])


def in_box(box: Floats, points: Floats) -> Mask:
    return np.asarray(((points >= box[0]) & (points <= box[1])).all(axis=-1))


def overlapping(boxes: Floats, box: Floats) -> Mask:
    return np.asarray(((boxes[:, 0] <= box[1]) & (boxes[:, 1] >= box[0])).all(axis=1))


def surface_area(mesh: Mesh) -> float:
    return float(np.linalg.norm(area_vectors(mesh.vertices[mesh.triangles]), axis=1).sum())


def sample_surface(mesh: Mesh, count: int) -> Samples:
    """Spread points over a mesh. The same mesh always gives the same points, and one with no area gives none."""
    corners = mesh.vertices[mesh.triangles]
    vectors = area_vectors(corners)
    areas = np.linalg.norm(vectors, axis=1)
    running = np.cumsum(areas)
    if not running[-1] > 0:
        return Samples(np.empty((0, 3)), np.empty((0, 3)), 0.0)
    # Even steps through the area give each face its fair share, which independent draws would not.
    picked = np.searchsorted(running, (np.arange(count) + 0.5) / count * running[-1])
    weights = np.random.RandomState(0).dirichlet((1, 1, 1), count)
    points = np.einsum("pc,pcx->px", weights, corners[picked])
    is_inside_out = _dot(corners[:, 0] - corners[0, 0], vectors).sum() < 0
    normals = vectors[picked] / areas[picked, None]
    return Samples(points, -normals if is_inside_out else normals, float(running[-1]) / count)


def inside(mesh: Mesh, points: Floats) -> Mask:
    """Tell which points lie in a mesh. Three lines through each vote, so a gap or a grazed edge is outvoted."""
    is_inside = np.zeros(len(points), dtype=bool)
    near = np.flatnonzero(in_box(bounds(mesh.vertices), points))
    if len(near):
        origin = mesh.vertices[0]  # keeps the digits of models that lie at map coordinates
        vertices, asked = (mesh.vertices - origin) @ _SKEW, (points[near] - origin) @ _SKEW
        views = ([0, 1, 2], [1, 2, 0], [2, 0, 1])
        votes = [_enclosed(vertices[:, axes][mesh.triangles], asked[:, axes]) for axes in views]
        is_inside[near] = np.sum(votes, axis=0) >= 2
    return is_inside


def _enclosed(corners: Floats, points: Floats) -> Mask:
    """Tell whether the line through each point along the third axis leaves the solid in both directions."""
    (left, front), (right, back) = corners[:, :, :2].min(axis=1).T, corners[:, :, :2].max(axis=1).T
    enclosed = []
    for some in np.array_split(points, len(points) * len(corners) // _PAIRS_AT_ONCE + 1):
        x, y = some[:, :1], some[:, 1:2]
        point, triangle = np.nonzero((x >= left) & (x <= right) & (y >= front) & (y <= back))
        offsets = corners[triangle] - some[point, None]
        second, third = np.roll(offsets, -1, axis=1), np.roll(offsets, -2, axis=1)
        weights = second[..., 0] * third[..., 1] - second[..., 1] * third[..., 0]
        facing = (weights > 0).all(axis=1).astype(int) - (weights < 0).all(axis=1)
        is_ahead = _dot(weights, offsets[..., 2]) * facing > 0
        ahead, behind = (np.bincount(point, facing * side, len(some)) for side in (is_ahead, ~is_ahead))
        # Odd counts hold where faces point any way, as in Revit's surface models; signed ones where solids overlap.
        enclosed.append(((ahead % 2 == 1) & (behind % 2 == 1)) | ((ahead == -behind) & (ahead != 0)))
    return np.concatenate(enclosed)


def area_vectors(corners: Floats | NDArray[np.float32]) -> Floats:
    """Return the normal of each triangle, as long as its area."""
    return np.asarray(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2, dtype=np.float64)


def _dot(left: Floats, right: Floats) -> Floats:
    return np.einsum("...x,...x->...", left, right)
