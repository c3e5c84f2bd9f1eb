"""Parallel rays from many points against many triangles."""

import numpy as np
from numpy.typing import NDArray

from .solids import area_vectors

_CLEARANCE = 0.003  # metres, so that a point's own face, and one in the same plane, do not stop its ray
_PAIRS = 40_000  # of a triangle and a point, in the least batch
Points = NDArray[np.float32]


class Obstacles:
    def __init__(self, corners: Points) -> None:
        """`corners` is (triangles, 3, 3). Large ones come first, since a few of them stop most rays."""
        sizes = np.linalg.norm(area_vectors(corners), axis=1)
        self._corners = np.ascontiguousarray(corners[np.argsort(-sizes)].transpose(2, 1, 0), np.float32)

    def are_open(self, points: Points, direction: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Tell for each point whether nothing lies that way from it."""
        is_open = np.ones(len(points), bool)
        if not (len(points) and self._corners.size):
            return is_open
        # Turned a little, so that no ray runs along the edges of a building that is square to the axes.
        across = np.cross(direction, (0.31, 0.83, 0.05) if abs(direction[2]) > 0.9 else (0, 0.07, 1))
        across /= np.linalg.norm(across)
        frame = np.array([across, np.cross(direction, across), direction], np.float32)
        seen, triangles = frame @ points.T, (frame @ self._corners.reshape(3, -1)).reshape(3, 3, -1)
        side = int(np.clip(len(points) ** 0.5, 8, 400))
        low = seen[:2].min(axis=1)[:, None]
        scale = (side - 1e-3) / np.maximum(seen[:2].max(axis=1)[:, None] - low, 1e-3)
        columns, rows = ((seen[:2] - low) * scale).astype(np.int32)
        first = np.clip((triangles[:2].min(axis=1) - low) * scale, 0, side).astype(np.int32)
        last = np.clip((triangles[:2].max(axis=1) - low) * scale + 1, 0, side).astype(np.int32)
        cells, waiting = rows * side + columns, np.arange(triangles.shape[2])
        left = np.argsort(cells)
        while len(left) and len(waiting):
            counts = np.bincount(cells[left], minlength=side * side)
            sums = np.zeros((side + 1, side + 1), np.int32)
            sums[1:, 1:] = counts.reshape(side, side).cumsum(axis=0).cumsum(axis=1)
            (x0, y0), (x1, y1) = first[:, waiting], last[:, waiting]
            covered = sums[y1, x1] - sums[y0, x1] - sums[y1, x0] + sums[y0, x0]
            waiting, covered = waiting[covered > 0], covered[covered > 0]
            taken = int(np.searchsorted(covered.cumsum(), max(_PAIRS, 3 * len(left), 2 * len(waiting)))) + 1
            batch, waiting = waiting[:taken], waiting[taken:]
            of_row, row = _spans(first[1, batch], last[1, batch])
            starts = np.concatenate([[0], counts.cumsum()])
            of_pair, at = _spans(*(starts[row * side + each[0, batch[of_row]]] for each in (first, last)))
            candidates = left[at]
            is_open[candidates[_stops(triangles[:, :, batch], of_row[of_pair], seen, candidates)]] = False
            left = left[is_open[left]]
        return is_open


def _spans(starts: NDArray[np.int32], stops: NDArray[np.int32]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """List every number of every span, with the span that it is from."""
    lengths = stops - starts
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) + (starts - lengths.cumsum() + lengths)[owners]


def _stops(triangles: Points, which: NDArray[np.intp], seen: Points, points: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Tell for each pair whether the triangle lies over the point."""
    (x, y, z), (ax, ay, az), (bx, by, bz) = triangles[:, 0], *(triangles[:, at] - triangles[:, 0] for at in (1, 2))
    area = ax * by - ay * bx
    scale = 1 / np.where(np.abs(area) > 1e-7, area, np.float32(np.nan))
    dx, dy = seen[0][points] - x[which], seen[1][points] - y[which]
    u, v = dx * (by * scale)[which] - dy * (bx * scale)[which], dy * (ax * scale)[which] - dx * (ay * scale)[which]
    is_inside = (u >= -1e-5) & (v >= -1e-5) & (u + v <= 1 + 1e-5)
    return is_inside & (z[which] + u * az[which] + v * bz[which] > seen[2][points] + _CLEARANCE)
