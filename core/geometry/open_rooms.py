"""Rooms whose roof has not been modelled yet. What is in them is not outdoors."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .meshes import Mesh
from .rays import Obstacles, Points

_GAP = 0.15  # metres between two walls that still close a room
_THICKEST_PARTITION = 0.6
_HEADROOM = 1.9  # metres; more than a parapet, and less than a room
_MOST_LEVELS = 40
_UP = np.array((0.0, 0.0, 1.0))


class _Room(NamedTuple):
    plan: Any
    top: float
    is_open: bool


def are_in_open_rooms(points: Points, walls: Sequence[Mesh], obstacles: Obstacles) -> NDArray[np.bool_]:
    """Tell which points lie between walls that have no roof. Where most of a block has one, the rest is courtyards."""
    import shapely

    rooms, is_inside = _rooms(walls, obstacles), np.zeros(len(points), bool)
    for block in shapely.get_parts(_joined([each.plan for each in rooms])):
        own = [each for each in rooms if block.intersects(each.plan)]
        uncovered = [each for each in own if each.is_open]
        if 2 * _joined([each.plan for each in uncovered]).area > block.area:
            highest = max(each.top for each in own)
            for top in {each.top for each in uncovered}:
                plan = _joined([each.plan for each in uncovered if each.top == top])
                # A gable rises above the highest room, where a lower wing ends at its own top.
                is_below = points[:, 2] < (np.inf if top == highest else top + _GAP)
                is_inside |= is_below & shapely.contains_xy(plan, points[:, 0], points[:, 1])
    return is_inside


def _rooms(walls: Sequence[Mesh], obstacles: Obstacles) -> list[_Room]:
    """Find what the walls enclose just under each height at which some of them end."""
    import shapely

    plans = np.array([shapely.multipoints(each.vertices[:, :2]).convex_hull.buffer(_GAP, 1) for each in walls], object)
    bottoms, tops = np.array([(each.vertices[:, 2].min(), each.vertices[:, 2].max()) for each in walls]).T
    levels, counts = np.unique((4 * tops).round() / 4, return_counts=True)
    rooms = []
    for top in levels[np.argsort(-counts)[:_MOST_LEVELS]].tolist():
        parts = shapely.get_parts(shapely.union_all(plans[(bottoms < top - 0.3) & (top - 0.3 < tops)]))
        enclosed = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
        middles = np.array([(*each.representative_point().coords[0], top - _HEADROOM) for each in enclosed], np.float32)
        rooms += [
            _Room(plan, top, is_open) for plan, is_open in zip(enclosed, obstacles.are_open(middles, _UP), strict=True)
        ]
    return rooms


def _joined(rooms: Sequence[Any]) -> Any:
    """Return rooms as one area, with their partitions and the inner faces of their walls."""
    import shapely

    grown = shapely.union_all([each.buffer(_THICKEST_PARTITION, join_style="mitre") for each in rooms])
    return grown.buffer(_GAP + 0.03 - _THICKEST_PARTITION, join_style="mitre")
