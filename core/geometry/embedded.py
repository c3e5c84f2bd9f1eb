"""Elements that lie inside a longer-lived one, which must be broken open to replace them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from ..ifc import raw
from ..ifc.raw import Model
from ..ifc.roles import FILLINGS
from ..support.messages import Message
from ..support.progress import advance, tracked
from .meshes import Mesh, iter_meshes
from .solids import Samples, bounds, in_box, inside, overlapping, sample_surface

_SAMPLES, _SHARE_INSIDE = 200, 0.9
_COVER = 0.001  # metres; a face that is flush with its enclosure's can be reached, so it is not inside
_PAIRS_PER_STEP = 1_000_000  # of a point and a triangle

Key = tuple[int, int]  # the position of a model among those of one building, and an element's id in it


def find_embedded(
    models: Sequence[Model], lives: Mapping[Key, float], related: Callable[[Key, Key], bool]
) -> dict[Key, Key]:
    """Find the element that encloses each embedded one: of several, the longest-lived. `related` pairs are skipped."""
    meshes: list[tuple[Key, Mesh]] = []
    for at, model in enumerate(models if len(set(lives.values())) > 1 else ()):
        # They can be reached even where an exporter left their opening out, and nothing is cast into them.
        fillings = {each.id() for ifc_class in FILLINGS for each in raw.by_type(model, ifc_class)}
        ids = {id_ for model_at, id_ in lives if model_at == at} - fillings
        meshes += [((at, mesh.element_id), mesh) for mesh in iter_meshes(model, ids)]
    meshes.sort(key=lambda pair: (-lives[pair[0]], pair[0]))
    boxes = np.array([bounds(mesh.vertices) for _, mesh in meshes])
    years = np.array([lives[key] for key, _ in meshes])
    enclosures, stage = {}, Message("searching-solids")
    for index, (key, inner) in enumerate(tracked(meshes, stage)):
        candidates = np.flatnonzero((years > years[index]) & overlapping(boxes, boxes[index]))
        if not len(candidates) or not len((samples := sample_surface(inner, _SAMPLES)).points):
            continue
        for at in candidates.tolist():
            outer_key, outer = meshes[at]
            is_likely = in_box(boxes[at], samples.points).mean() >= _SHARE_INSIDE and not related(key, outer_key)
            if is_likely and _encloses(outer, samples, partial(advance, stage, index / len(meshes))):
                enclosures[key] = outer_key
                break
    return dict(sorted(enclosures.items()))


def _encloses(outer: Mesh, samples: Samples, pause: Callable[[], None]) -> bool:
    step = min(max(1, _PAIRS_PER_STEP // len(outer.triangles)), 50)
    allowed = round(len(samples.points) * (1 - _SHARE_INSIDE))
    for start in range(0, len(samples.points), step):
        points, cover = samples.points[start : start + step], samples.normals[start : start + step] * _COVER
        allowed -= int((~(inside(outer, points + cover) & inside(outer, points - cover))).sum())
        if allowed < 0:
            return False
        pause()
    return True
