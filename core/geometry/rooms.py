"""Finds the rooms that a finish lies in or faces, for models that do not say."""

from collections.abc import Collection, Iterator

import numpy as np

from ..ifc.raw import Model
from ..method.numbers.distribution import Floats
from .meshes import Mesh, iter_meshes
from .solids import Samples, bounds, inside, overlapping, sample_surface, surface_area

# How far from its face a finish looks for a room, in metres, nearest first. Spaces are often drawn from the top of
# the floor build-up, and to a default height short of the ceiling. Other finishes must not see through a wall or slab.
_NEAR = (0.005, 0.04)
_FLOOR_REACH = (*_NEAR, 0.15, 0.3)
_CEILING_REACH = (*_FLOOR_REACH, 0.6, 1.0)
_UP = np.array([0.0, 0.0, 1.0])
_FACING = {"FLOORING": (_UP, _FLOOR_REACH), "CEILING": (-_UP, _CEILING_REACH), "ROOFING": (_UP, _NEAR)}

_SAMPLES_PER_SQUARE_METRE, _FEWEST_SAMPLES, _MOST_SAMPLES = 16, 200, 20_000
# A room counts if it has this share of the finish, or this area (m²) further than the margin (m) from its own edges.
_SHARE, _PATCH, _MARGIN = 0.2, 0.2, 0.15


def find_rooms(model: Model, covering_ids: Collection[int], space_ids: Collection[int]) -> dict[int, tuple[int, ...]]:
    """Return the spaces of each finish, in order of id. A finish that faces none, or has no geometry, gets none."""
    by_finish: dict[int, tuple[int, ...]] = dict.fromkeys(covering_ids, ())
    spaces = list(iter_meshes(model, space_ids)) if by_finish else []
    if not spaces:
        return by_finish
    from ifcopenshell.util.element import get_predefined_type

    boxes = np.array([bounds(space.vertices) for space in spaces])
    reach = np.array([[-1.0], [1.0]]) * max(_CEILING_REACH)
    for finish in iter_meshes(model, covering_ids):
        near = [spaces[index] for index in np.flatnonzero(overlapping(boxes, bounds(finish.vertices) + reach))]
        count = int(min(max(surface_area(finish) * _SAMPLES_PER_SQUARE_METRE, _FEWEST_SAMPLES), _MOST_SAMPLES))
        samples = sample_surface(finish, count)
        if near and len(samples.points):
            for probes, distances in _probes_to_try(samples, get_predefined_type(model.by_id(finish.element_id))):
                if rooms := _rooms_seen(probes, distances, near):
                    by_finish[finish.element_id] = rooms
                    break
    return by_finish


def _probes_to_try(samples: Samples, predefined_type: str | None) -> Iterator[tuple[Samples, tuple[float, ...]]]:
    """Yield the probes and distances to try for a finish. The first that reach a room give the answer."""
    is_level = (np.abs(samples.normals[:, 2]) > 0.5).mean() > 0.5
    if not is_level:
        # Both ways, since a lining with no thickness has only one side.
        both = Samples(np.tile(samples.points, (2, 1)), np.vstack([samples.normals, -samples.normals]), 0.0)
        for distance in _NEAR:
            yield both._replace(area_each=samples.area_each / 2), (distance,)
    elif predefined_type in _FACING:
        direction, distances = _FACING[predefined_type]
        yield _face(samples, direction), distances
    else:
        # A room that starts right above it makes it a floor: above a ceiling there would be a slab.
        for distance in _NEAR:
            yield _face(samples, _UP), (distance,)
            yield _face(samples, -_UP), (distance,)


def _face(samples: Samples, direction: Floats) -> Samples:
    """Return the samples on the side that faces up or down, with their normals pointing straight that way."""
    facing = samples.normals @ direction > 0.5
    face = samples.where(facing) if facing.mean() > 0.1 else samples
    return face._replace(normals=np.broadcast_to(direction, face.points.shape))


def _rooms_seen(probes: Samples, distances: tuple[float, ...], spaces: list[Mesh]) -> tuple[int, ...]:
    points, normals = probes.points.copy(), probes.normals
    hits = np.zeros((len(spaces), len(points)), dtype=bool)
    for distance in distances:
        searching = ~hits.any(axis=0)
        points[searching] = probes.points[searching] + distance * normals[searching]
        for row, space in zip(hits, spaces, strict=True):
            row[searching] = inside(space, points[searching])
    rooms = [
        space.element_id
        for row, space in zip(hits, spaces, strict=True)
        if row.mean() >= _SHARE or _clear_of_edges(space, points[row], normals[row]) * probes.area_each >= _PATCH
    ]
    return tuple(sorted(rooms))


def _clear_of_edges(space: Mesh, points: Floats, normals: Floats) -> int:
    """Count the points that stay in a room when moved along the finish. Those on a sliver at its edge do not."""
    along = np.cross(normals, np.where(np.abs(normals[:, 2:]) > 0.9, [1.0, 0.0, 0.0], _UP))
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = np.cross(normals, along)
    stays = np.ones(len(points), dtype=bool)
    for step in (along, -along, across, -across):
        stays[stays] = inside(space, (points + _MARGIN * step)[stays])
    return int(stays.sum())
