"""Which faces of each element the weather reaches, found by casting rays from points on them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..method.lives.driving_rain import SECTORS, STEEPEST_ROOF, Face
from ..method.numbers.distribution import Floats
from ..support.messages import Message
from ..support.progress import tracked
from .meshes import Mesh
from .rays import Obstacles, Points
from .solids import area_vectors

_RAIN_TILTS = (30, 55)  # degrees from the vertical
_PROBE_TILTS, _PROBES = (4, 86), 6  # these only tell what is outdoors in a narrow gap, or under a deep cover
_AREA_PER_POINT, _MOST_POINTS = 0.5, 128
_MAIN_FACE = 0.4  # of the largest
_FEWEST_TO_RANK = 8  # points on it
_STEPS = np.array((0.7548776662, 0.5698402910))  # these spread points evenly over a triangle


class SurfacePoints(NamedTuple):
    """Points that are spread evenly over each element, the same ones in every run."""

    ids: NDArray[np.int64]
    points: Points
    normals: Points  # which of the two ways is outwards is not known
    areas: Floats  # that each stands for


class Reach(NamedTuple):
    """What gets to each of the samples."""

    is_open: NDArray[np.bool_]
    normals: Points  # outwards
    caught: Points  # (samples, sectors)
    free: Points


def sample(meshes: Sequence[Mesh], fewest: Sequence[int]) -> SurfacePoints:
    corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes])
    normals = area_vectors(corners)
    sizes, owners = (
        np.linalg.norm(normals, axis=1),
        np.repeat(np.arange(len(meshes)), [len(m.triangles) for m in meshes]),
    )
    totals = np.bincount(owners, sizes, len(meshes))
    counts = np.clip(totals / _AREA_PER_POINT, fewest, _MOST_POINTS).astype(int) * (totals > 1e-6)
    of = np.repeat(np.arange(len(meshes)), counts)
    number = np.arange(len(of)) - (counts.cumsum() - counts)[of] + 0.5
    along = (totals.cumsum() - totals)[of] + number / counts[of] * totals[of]
    at = np.minimum(np.searchsorted(sizes.cumsum(), along), len(sizes) - 1)
    weights = number[:, None] * _STEPS % 1
    u, v = np.where(weights.sum(axis=1, keepdims=True) > 1, 1 - weights, weights).T[:, :, None]
    points = corners[at, 0] * (1 - u - v) + corners[at, 1] * u + corners[at, 2] * v
    ids, units = np.array([mesh.element_id for mesh in meshes])[of], normals[at] / (sizes[at, None] + 1e-30)
    return SurfacePoints(ids, points.astype(np.float32), units.astype(np.float32), totals[of] / counts[of])


def cast(samples: SurfacePoints, is_asked: NDArray[np.bool_], obstacles: Obstacles, north: float) -> Reach:
    """Look from each point towards the sky all round. `north` is in degrees from the y axis, anticlockwise."""

    def towards(azimuth: float, tilt: float) -> Floats:
        turn, lean = np.radians((azimuth - north, tilt))
        return np.array((np.sin(turn) * np.sin(lean), np.cos(turn) * np.sin(lean), np.cos(lean)))

    rain = [towards(360 * at / SECTORS, tilt) for at in range(SECTORS) for tilt in _RAIN_TILTS]
    probes = [towards(17 + 360 * at / _PROBES, tilt) for at in range(_PROBES) for tilt in _PROBE_TILTS]
    directions = np.array([*rain, *probes])
    cosines, is_open = (
        samples.normals @ directions.T.astype(np.float32),
        np.zeros((len(samples.ids), len(directions)), bool),
    )
    for at, direction in enumerate(tracked(directions, Message("casting-rays"))):
        asked = np.flatnonzero(is_asked & (np.abs(cosines[:, at]) > 0.05))
        asked = asked if at < len(rain) else asked[~is_open[asked].any(axis=1)]
        is_open[asked, at] = obstacles.are_open(samples.points[asked], direction)
    outwards = np.where((cosines * is_open).sum(axis=1, keepdims=True) < 0, np.float32(-1), np.float32(1))
    meeting = np.where(outwards * cosines > 0.05, outwards * cosines, np.float32(0))[:, : len(rain)]
    caught, free = (
        each.reshape(len(meeting), SECTORS, -1).sum(axis=2) for each in (meeting * is_open[:, : len(rain)], meeting)
    )
    # Some rays slip out from under a thin part, but that does not make its underside a roof.
    is_underside = (samples.normals[:, 2] < -0.5) & (2 * caught.sum(axis=1) < free.sum(axis=1))
    return Reach((is_open.sum(axis=1) > 0) & ~is_underside, outwards * samples.normals, caught, free)


def open_faces(
    samples: SurfacePoints,
    reach: Reach,
    heights: Floats,
    north: float,
    least_open: Mapping[int, float],
    wholes: Mapping[int, Iterable[int]],
) -> Iterator[tuple[int, list[Face]]]:
    """Yield the main faces of each element that has its least share open, the largest first.

    `wholes` lists the assemblies that a piece is in.
    """
    rows: dict[int, list[NDArray[np.intp]]] = {}
    starts = np.flatnonzero(np.diff(samples.ids, prepend=-1))
    shares = np.add.reduceat(reach.is_open, starts, dtype=int) / np.diff(starts, append=len(samples.ids))
    is_outdoors = shares >= [least_open[id_] for id_ in samples.ids[starts].tolist()]
    for start, stop in np.column_stack([starts, [*starts[1:], len(samples.ids)]])[is_outdoors].tolist():
        for id_ in (own := int(samples.ids[start]), *wholes.get(own, ())):
            rows.setdefault(id_, []).append(start + np.flatnonzero(reach.is_open[start:stop]))
    x, y, z = reach.normals.T
    is_roof = z > np.cos(np.radians(STEEPEST_ROOF))
    # The offset keeps a façade that is square to the compass, or diagonal to it, in one group.
    ways = np.where(is_roof, 8, ((np.degrees(np.arctan2(x, y)) + north + 22.4) // 45 % 8).astype(int))

    def face(at: NDArray[np.intp]) -> Face:
        weights = samples.areas[at] / samples.areas[at].sum()
        east, ahead, up = (weights @ reach.normals[at]).tolist()
        azimuth, slope = np.degrees((np.arctan2(east, ahead), np.arctan2(np.hypot(east, ahead), up))).tolist()
        height = max(0.0, float(weights @ heights[at]))
        return Face(
            (azimuth + north) % 360, slope, height, weights @ reach.caught[at], weights @ reach.free[at], len(at)
        )

    for id_, pieces in rows.items():
        at = np.concatenate(pieces)
        areas = np.bincount(ways[at], samples.areas[at])
        # A few points cannot tell the main faces of a post from its others.
        least = _MAIN_FACE * areas.max() if np.bincount(ways[at]).max() >= _FEWEST_TO_RANK else 1e-9
        yield id_, [face(at[ways[at] == way]) for way in np.argsort(-areas).tolist() if areas[way] >= least]
