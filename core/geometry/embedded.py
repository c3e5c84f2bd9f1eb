"""Elements that lie inside a longer-lived one, which must be broken open to replace them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from ..method.numbers.distribution import Floats
from ..support.messages import Message
from ..support.progress import advance
from .meshes import Mesh, MeshSource
from .solids import Samples, bounds, in_box, inside, overlapping, sample_surface

_SAMPLES, _SHARE_INSIDE = 200, 0.9
_COVER = 0.001  # metres; a face that is flush with its enclosure's can be reached, so it is not inside
_FEW = 32
_PAIRS_PER_STEP = 1_000_000  # of a point and a triangle

Key = tuple[int, int]  # the position of a model among those of one building, and an element's id in it


def find_embedded(
    sources: Sequence[MeshSource], lives: Mapping[Key, float], related: Callable[[Key, Key], bool]
) -> dict[Key, Key]:
    """Find the element that encloses each embedded one: of several, the longest-lived. `related` pairs are skipped."""
    meshes: list[tuple[Key, Mesh]] = []
    for at, source in enumerate(sources if len(set(lives.values())) > 1 else ()):
        meshes += [((at, mesh.element_id), mesh) for mesh in source({id_ for model, id_ in lives if model == at})]
    meshes.sort(key=lambda pair: (-lives[pair[0]], pair[0]))
    boxes = np.array([bounds(mesh.vertices) for _, mesh in meshes])
    years = np.array([lives[key] for key, _ in meshes])
    enclosures, stage = {}, Message("searching-solids")
    for done, (index, candidates) in enumerate(_neighbours(boxes, years)):
        advance(stage, done / len(meshes))
        key, inner = meshes[index]
        candidates = [at for at in candidates if not related(key, meshes[at][0])]
        if not candidates or not len((samples := sample_surface(inner, _SAMPLES)).points):
            continue
        for at in candidates:
            is_likely = in_box(boxes[at], samples.points).mean() >= _SHARE_INSIDE
            if is_likely and _encloses(meshes[at][1], samples, partial(advance, stage, done / len(meshes))):
                enclosures[key] = meshes[at][0]
                break
    return dict(sorted(enclosures.items()))


def _neighbours(boxes: Floats, years: Floats) -> Iterator[tuple[int, list[int]]]:
    """Yield each box with the longer-lived ones that it overlaps. Halving the model keeps this from being quadratic."""
    pending = [(np.arange(len(boxes)), np.arange(len(boxes)))] if len(boxes) else []
    while pending:
        inner, outer = pending.pop()
        hull = bounds(boxes[inner].reshape(-1, 3))
        outer = outer[overlapping(boxes[outer], hull)]
        if len(inner) > _FEW:
            centres = boxes[inner].sum(axis=1)
            order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
            pending += [(half, outer) for half in np.array_split(inner[order], 2)]
            continue
        lows, highs = boxes[inner, None, 0], boxes[inner, None, 1]
        touches = ((boxes[outer, 0] <= highs) & (boxes[outer, 1] >= lows)).all(axis=2) & (
            years[outer] > years[inner, None]
        )
        yield from ((index, outer[row].tolist()) for index, row in zip(inner.tolist(), touches, strict=True))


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
