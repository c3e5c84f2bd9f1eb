"""Many meshes as one list of triangles, each of which knows its body and the face of it that it is on."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..method.numbers.distribution import Floats
from .facing import Facing
from .meshes import Mesh
from .solids import area_vectors

OUTER, INNER, EDGE = SIDES = range(3)
_LEAST_TILT = 0.15  # the cosine from which a triangle counts as looking one way


class Surfaces(NamedTuple):
    members: NDArray[np.int64]  # of each body: its model's position, and its element's id
    corners: NDArray[np.float32]  # (triangles, 3, 3)
    bodies: NDArray[np.intp]  # of each triangle, rising
    sides: NDArray[np.intp]  # of each triangle
    areas: Floats  # (bodies, sides)
    boxes: Floats  # (bodies, 2, 3)

    def of_body(self, body: int) -> slice:
        return slice(*np.searchsorted(self.bodies, (body, body + 1)).tolist())

    def spots_on(self, body: int, count: int) -> Floats:
        """Return points that lie on a body, whatever its shape: the middles of its largest triangles."""
        corners = self.corners[self.of_body(body)].astype(np.float64)
        return corners[np.argsort(-np.linalg.norm(area_vectors(corners), axis=1))[:count]].mean(axis=1)


def surfaces_of(model: int, meshes: Sequence[Mesh], by_id: Mapping[int, Facing]) -> Surfaces:
    """Join one or more meshes of a model, none of them empty. One with no facing is all outer face."""
    members = np.array([(model, mesh.element_id) for mesh in meshes], np.int64).reshape(-1, 2)
    facings = [by_id.get(mesh.element_id) for mesh in meshes]
    counts = np.array([len(mesh.triangles) for mesh in meshes], np.intp)
    corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes])
    bodies, starts = np.repeat(np.arange(len(meshes)), counts), np.cumsum(counts) - counts
    normals = area_vectors(corners)
    # A mesh that is inside out has a negative volume.
    is_turned = (np.bincount(bodies, ((corners[:, 0] - corners[starts, 0][bodies]) * normals).sum(axis=1)) < 0)[bodies]
    corners[is_turned], normals[is_turned] = corners[is_turned, ::-1], -normals[is_turned]
    sizes, sides = np.linalg.norm(normals, axis=1), np.zeros(len(bodies), np.intp)
    if any(facings):
        is_faced = np.array([each is not None for each in facings])[bodies]
        units = normals[is_faced] / (sizes[is_faced, None] + 1e-30)
        sides[is_faced] = _sides(meshes, facings, bodies[is_faced], units, sizes[is_faced])
    areas = np.bincount(bodies * len(SIDES) + sides, sizes, len(meshes) * len(SIDES)).reshape(-1, len(SIDES))
    boxes = np.stack([each.reduceat(corners.reshape(-1, 3), 3 * starts) for each in (np.minimum, np.maximum)], axis=1)
    return Surfaces(members, corners.astype(np.float32), bodies, sides, areas.astype(np.float64), boxes)


def _sides(
    meshes: Sequence[Mesh], facings: Sequence[Facing | None], bodies: NDArray[np.intp], units: Floats, sizes: Floats
) -> NDArray[np.intp]:
    # A sheet's axis is the direction in which most of its surface looks.
    products = [np.bincount(bodies, sizes * one * other, len(meshes)) for one in units.T for other in units.T]
    axes = np.linalg.eigh(np.stack(products, axis=1).reshape(-1, 3, 3))[1][:, :, -1]
    for at, facing in enumerate(facings):
        if facing:
            wanted = facing.of(meshes[at])
            # A wall that is shorter than it is thick has most of its surface at its ends.
            is_crosswise = facing.is_local and abs(axes[at] @ wanted) < 0.5
            axis = np.array((0.0, 0.0, 1.0)) if facing.is_level else wanted if is_crosswise else axes[at]
            axes[at] = -axis if axis @ wanted < 0 else axis
    tilts = (units * axes[bodies]).sum(axis=1)
    edges = np.array([EDGE if each and each.shows_core else OUTER for each in facings])[bodies]
    return np.where(tilts > _LEAST_TILT, OUTER, np.where(tilts < -_LEAST_TILT, INNER, edges))


def hits(surfaces: Surfaces, origin: Floats, direction: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Return the triangles that a ray meets, and how many times `direction` away each is."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ends = (surfaces.boxes + np.array([[-1e-4], [1e-4]]) - origin) / direction
        is_near = np.nanmax(ends.min(axis=1), axis=1) <= np.nanmin(ends.max(axis=1), axis=1)
        spans = (surfaces.of_body(body) for body in np.flatnonzero(is_near).tolist())
        near = np.concatenate([np.arange(0), *(np.arange(each.start, each.stop) for each in spans)])
        first, second, third = surfaces.corners[near].astype(np.float64).transpose(1, 0, 2)
        one, other, offset = second - first, third - first, origin - first
        crossed, turned = np.cross(direction, other), np.cross(offset, one)
        scale = 1 / (one * crossed).sum(axis=1)
        u, v = (offset * crossed).sum(axis=1) * scale, turned @ direction * scale
        distances = (other * turned).sum(axis=1) * scale
        is_hit = (u >= 0) & (v >= 0) & (u + v <= 1) & (distances > 0)
    return near[is_hit], distances[is_hit]


def cut_at(corners: NDArray[np.float32], height: float) -> tuple[NDArray[np.float32], NDArray[np.intp]]:
    """Return what is left of triangles below a height, and which of them each piece is from."""
    is_above = corners[:, :, 2] > height
    above = is_above.sum(axis=1)
    crossing = np.flatnonzero((above == 1) | (above == 2))
    # Turned so that the corner that is alone on its side comes first.
    alone = (is_above[crossing] == (above[crossing] == 1)[:, None]).argmax(axis=1)
    tip, left, right = (corners[crossing, (alone + step) % 3] for step in range(3))
    to_left, to_right = (tip + (end - tip) * (height - tip[:, 2:]) / (end - tip)[:, 2:] for end in (left, right))
    is_tip = above[crossing] == 2
    pieces = (
        (np.flatnonzero(above == 0), corners[above == 0]),
        (crossing[is_tip], np.stack([tip, to_left, to_right], axis=1)[is_tip]),
        (crossing[~is_tip], np.stack([to_left, left, right], axis=1)[~is_tip]),
        (crossing[~is_tip], np.stack([to_left, right, to_right], axis=1)[~is_tip]),
    )
    return np.concatenate([each for _, each in pieces]), np.concatenate([each for each, _ in pieces])


def cut_faces(corners: NDArray[np.float32], height: float) -> list[list[Floats]]:
    """Return the faces that a cut lays open in one body, each as its outline and then its holes, in plan."""
    import shapely

    pieces, _ = cut_at(corners, height)
    is_on_cut = np.abs(pieces[:, :, 2] - height) < 1e-5
    along = is_on_cut.sum(axis=1) == 2
    ends = pieces[along][is_on_cut[along]][:, :2].reshape(-1, 2, 2).astype(np.float64)
    area = shapely.build_area(shapely.union_all(shapely.linestrings(ends), grid_size=1e-4)) if len(ends) else None
    polygons = (each for each in shapely.get_parts(area) if each.geom_type == "Polygon")
    return [[shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(each)] for each in polygons]
