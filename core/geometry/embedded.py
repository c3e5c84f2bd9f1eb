"""Elements that lie inside a longer-lived one, which must be broken open to replace them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping, Sequence
from time import monotonic

import numpy as np

from ..ifc import raw
from ..ifc.raw import Model
from ..ifc.roles import FILLINGS
from .meshes import Mesh, iter_meshes
from .solids import Samples, bounds, in_box, inside, overlapping, sample_surface

_SAMPLES, _SHARE_INSIDE = 200, 0.9
_COVER = 0.001  # metres; a face that is flush with its host's can be reached, so it is not inside
_PAIRS_PER_STEP = 1_000_000  # of a point and a triangle
_PAUSE_AFTER = 0.1  # seconds
_MOST_PER_SECOND = 150  # elements to mesh; after a run of simple ones, the next may not be
_MESHING_SHARE = 0.9  # of the progress bar

Key = tuple[int, int]  # the position of a model among those of one building, and an element's id in it


def find_embedded(
    models: Sequence[Model], lives: Mapping[Key, float], related: Callable[[Key, Key], bool]
) -> Generator[float, None, dict[Key, Key]]:
    """Yields progress from 0 to 1, and returns the host of each embedded element: of several, the longest-lived.

    Pairs for which `related(inner, host)` is true are skipped. Nothing runs between yields, so it is safe to drop.
    """
    yield 0.0
    found: dict[Key, Key] = {}
    if len(set(lives.values())) > 1:
        meshes: list[tuple[Key, Mesh]] = []
        for at, model in enumerate(models):
            # They can be reached even where an exporter left their opening out, and nothing is cast into them.
            fillings = {each.id() for ifc_class in FILLINGS for each in raw.by_type(model, ifc_class)}
            for done, batch in _mesh_in_batches(model, sorted({id_ for of, id_ in lives if of == at} - fillings)):
                meshes += [((at, mesh.element_id), mesh) for mesh in batch]
                yield _MESHING_SHARE * (at + done) / len(models)
        meshes.sort(key=lambda pair: (-lives[pair[0]], pair[0]))
        paused = monotonic()
        for done in _compare(meshes, lives, related, found):
            if monotonic() - paused > _PAUSE_AFTER:
                yield _MESHING_SHARE + (1 - _MESHING_SHARE) * done
                paused = monotonic()
    yield 1.0
    return dict(sorted(found.items()))


def _mesh_in_batches(model: Model, ids: list[int]) -> Generator[tuple[float, list[Mesh]], None, None]:
    """One iterator for all would go on reading the model in its threads while the user edits it or undoes."""
    done, size, quickest = 0, 1, float("inf")
    while done < len(ids):
        started = monotonic()
        batch = list(iter_meshes(model, ids[done : done + size]))
        done += size
        taken = max(monotonic() - started, 1e-3)
        quickest = min(quickest, taken)
        # Starting an iterator takes longer the larger the model is, and must stay the smaller part of the work.
        aim = max(2 * _PAUSE_AFTER, 3 * quickest)
        size = max(2, round(min(2 * size, size * aim / taken, _MOST_PER_SECOND * aim)))
        yield min(1.0, done / len(ids)), batch


def _compare(
    meshes: list[tuple[Key, Mesh]],
    lives: Mapping[Key, float],
    related: Callable[[Key, Key], bool],
    found: dict[Key, Key],
) -> Generator[float, None, None]:
    """Fills `found`, and yields the share done after each small piece of work."""
    boxes = np.array([bounds(mesh.vertices) for _, mesh in meshes])
    years = np.array([lives[key] for key, _ in meshes])
    for index, (key, inner) in enumerate(meshes):
        yield index / len(meshes)
        hosts = np.flatnonzero((years > years[index]) & overlapping(boxes, boxes[index]))
        if not len(hosts) or not len((samples := sample_surface(inner, _SAMPLES)).points):
            continue
        for at in hosts:
            host_key, host = meshes[at]
            if in_box(boxes[at], samples.points).mean() < _SHARE_INSIDE or related(key, host_key):
                continue
            if (yield from _holds(host, samples, index / len(meshes))):
                found[key] = host_key
                break


def _holds(host: Mesh, samples: Samples, progress: float) -> Generator[float, None, bool]:
    step = min(max(1, _PAIRS_PER_STEP // len(host.triangles)), 50)
    allowed = round(len(samples.points) * (1 - _SHARE_INSIDE))
    for start in range(0, len(samples.points), step):
        points, cover = samples.points[start : start + step], samples.normals[start : start + step] * _COVER
        allowed -= int((~(inside(host, points + cover) & inside(host, points - cover))).sum())
        if allowed < 0:
            return False
        yield progress
    return True
