"""What is seen of a building's surfaces under a look: along one ray, or as the layers of a picture."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.surfaces import EDGE, Surfaces, cut_at, cut_faces, hits
from ..method.numbers.distribution import Floats
from ..method.plan.forecasts import Member
from .colouring import Legend
from .looks import NO_PAINT, Faces, Look, Tier

PRECEDENCE_STEP = 0.002  # metres
_MOST_SPOTS = 12
_FAR_OFF = 10_000  # metres
_HATCHED = "Hatched: a hidden layer fails sooner"


Filler = Callable[[list[Floats]], Floats]  # an outline with its holes, to triangles in plan


class Shown(NamedTuple):
    """Surfaces, with the faces of each of their bodies."""

    surfaces: Surfaces
    faces: Faces


class Sight(NamedTuple):
    member: Member
    side: int


class Spot(NamedTuple):
    member: Member
    point: Floats


class PictureLayer(NamedTuple):
    """The triangles of one tier."""

    tier: Tier
    corners: NDArray[np.float32]
    paints: NDArray[np.uint8]
    hatches: NDArray[np.uint8]
    is_cut: NDArray[np.bool_]  # a face that a section lays open


def shown_as(look: Look, surfaces: Surfaces) -> Shown:
    return Shown(surfaces, look.faces_of(surfaces.members))


def legend_of(look: Look, shown: Sequence[Shown]) -> Legend:
    """Return the legend with each band's share of the surface that is in colour."""
    sums = np.zeros(NO_PAINT + 1)
    for surfaces, faces in shown:
        sums += np.bincount(faces.counted_paints.ravel(), surfaces.areas.ravel(), len(sums))
    sums = sums[: len(look.legend.bands)]
    shares = (sums / (sums.sum() or 1)).tolist()
    bands = (band._replace(area_share=share) for band, share in zip(look.legend.bands, shares, strict=True))
    is_hatched = any((faces.hatches[faces.tiers.any(axis=1)] < NO_PAINT).any() for _, faces in shown)
    return Legend(look.legend.title, look.legend.notes + (_HATCHED,) * is_hatched, tuple(bands))


def seen_along(shown: Sequence[Shown], origin: Floats, direction: Floats, section: float | None) -> Sight | None:
    """Return the face that is drawn where a ray points. `direction` is one metre long."""
    found = []
    for surfaces, faces in shown:
        triangles, distances = hits(surfaces, origin, direction)
        for triangle, distance in zip(triangles.tolist(), distances.tolist(), strict=True):
            body, side = surfaces.bodies[triangle], int(surfaces.sides[triangle])
            tier, is_cut_off = (
                faces.tiers[body, side],
                section is not None and (origin + distance * direction)[2] > section,
            )
            if tier != Tier.GONE and not is_cut_off:
                depth = distance - PRECEDENCE_STEP * int(faces.precedence[body])
                found.append((-int(tier), depth, Sight(Member(*surfaces.members[body].tolist()), side)))
    return min(found)[2] if found else None


def spots_on(look: Look, shown: Sequence[Shown], members: Sequence[Member], section: float | None) -> list[Spot]:
    """Return points for a label to lead to, on the largest of these elements that the x-ray shows."""
    wanted, top, found = look.rows(np.array(members)), np.inf if section is None else section, []
    for surfaces, faces in shown:
        is_one = np.isin(look.rows(surfaces.members), wanted) & (faces.tiers.max(axis=1) > Tier.SOLID)
        areas = surfaces.areas.sum(axis=1) * (is_one & (surfaces.boxes[:, 0, 2] < top))
        found += [(areas[body], surfaces, body) for body in np.argsort(-areas)[:_MOST_SPOTS].tolist() if areas[body]]
    largest = sorted(found, key=lambda each: -each[0])[:_MOST_SPOTS]
    return [
        Spot(Member(*surfaces.members[body].tolist()), np.minimum(point, (np.inf, np.inf, top - 0.01)))
        for _, surfaces, body in largest
        for point in surfaces.spots_on(body, _MOST_SPOTS // len(largest))
    ]


def first_seen(shown: Sequence[Shown], spots: Iterable[Spot], eye: Floats, section: float | None) -> Floats | None:
    """Return the first point that nothing else covers. `eye` ends with 1 for a place, or with 0 for a direction."""
    for member, point in spots:
        towards = eye[:3] - eye[3] * point
        distance = np.linalg.norm(towards)
        origin = eye[:3] if eye[3] else point + _FAR_OFF * towards
        if (sight := seen_along(shown, origin, -towards / distance, section)) and sight.member == member:
            return point
    return None


def picture_layers(
    shown: Sequence[Shown], towards_eye: Floats, section: float | None, fill: Filler
) -> Iterator[PictureLayer]:
    """Yield the tiers that have anything in them, from the back to the front."""
    every: list[tuple[NDArray[Any], ...]] = []
    for surfaces, faces in shown:
        corners, kept = (surfaces.corners, slice(None)) if section is None else cut_at(surfaces.corners, section)
        bodies, sides = surfaces.bodies[kept], surfaces.sides[kept]
        corners = corners + (PRECEDENCE_STEP * faces.precedence[bodies, None, None] * towards_eye).astype(np.float32)
        hatches = np.where(sides == EDGE, np.uint8(NO_PAINT), faces.hatches[bodies])
        every.append((faces.tiers[bodies, sides], corners, faces.paints[bodies, sides], hatches, sides < 0))
        low, high = surfaces.boxes[:, :, 2].T
        for body in () if section is None else np.flatnonzero((low < section) & (section < high)).tolist():
            for face in cut_faces(surfaces.corners[surfaces.of_body(body)], section or 0):
                level = (section or 0) + PRECEDENCE_STEP * int(faces.precedence[body])
                cap = np.pad(fill(face), ((0, 0), (0, 0), (0, 1)), constant_values=level).astype(np.float32)
                of_core = (faces.tiers[body, EDGE], *[faces.paints[body, EDGE]] * 2, True)
                cap_tiers, *rest = (np.full(len(cap), each) for each in of_core)
                every.append((cap_tiers, cap, *rest))
    tiers, *columns = (np.concatenate(each) for each in zip(*every, strict=True))
    for tier in Tier:
        if tier is not Tier.GONE and (is_in_it := tiers == tier).any():
            yield PictureLayer(tier, *(each[is_in_it] for each in columns))
