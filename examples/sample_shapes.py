"""Solids for the sample house, in metres. Every one is an extrusion."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import cos, dist, pi, sin
from typing import NamedTuple

Point = tuple[float, float, float]
Span = tuple[float, float]
Outline = Sequence[tuple[float, float]]


class Solid(NamedTuple):
    """An outline in the plane through `origin` whose first axis is `across`, extruded by `depth` along `axis`."""

    outline: Outline
    depth: float
    origin: Point = (0, 0, 0)
    axis: Point = (0, 0, 1)
    across: Point = (1, 0, 0)
    material: str = ""  # where it differs from its element's


def rectangle(u: Span, v: Span) -> Outline:
    return [(u[0], v[0]), (u[1], v[0]), (u[1], v[1]), (u[0], v[1])]


def plan(outline: Outline, z: Span) -> Solid:
    return Solid(outline, z[1] - z[0], (0, 0, z[0]))


def elevation(outline: Outline, y: Span) -> Solid:
    """From an outline in x and z."""
    return Solid(outline, y[1] - y[0], (0, y[1], 0), (0, -1, 0))


def section(outline: Outline, x: Span) -> Solid:
    """From an outline in y and z."""
    return Solid(outline, x[1] - x[0], (x[0], 0, 0), (1, 0, 0), (0, 1, 0))


def box(x: Span, y: Span, z: Span, material: str = "") -> Solid:
    return plan(rectangle(x, y), z)._replace(material=material)


def post(x: float, y: float, z: Span, width: float) -> Solid:
    return box((x - width / 2, x + width / 2), (y - width / 2, y + width / 2), z)


def tubes(radius: float, *points: Point) -> list[Solid]:
    circle = [(radius * cos(step * pi / 8), radius * sin(step * pi / 8)) for step in range(16)]
    solids = []
    for start, end in pairwise(points):
        x, y, z = (b - a for a, b in zip(start, end, strict=True))
        solids.append(Solid(circle, dist(start, end), start, (x, y, z), (-y, x, 0) if x or y else (1, 0, 0)))
    return solids


def gutter(x: Span, y: float, z: float, radius: float) -> Solid:
    """Half round, with its rim at `z`."""
    arc = [(cos(pi + step * pi / 8), sin(pi + step * pi / 8)) for step in range(9)]
    outer = [(y + radius * u, z + radius * v) for u, v in arc]
    inner = [(y + 0.88 * radius * u, z + 0.88 * radius * v) for u, v in reversed(arc)]
    return section(outer + inner, x)


def divide(start: float, end: float, pitch: float) -> list[float]:
    """Both ends, and even steps of about `pitch` between them."""
    count = max(1, round(abs(end - start) / pitch))
    return [start + (end - start) * step / count for step in range(count + 1)]


def frame(width: float, height: float, leaves: int, infill: str, has_sill: bool = False) -> list[Solid]:
    """A window or door that stands on its lower left corner, with y running into the wall."""
    bar, depth = 0.08, (0.03, 0.12)
    stiles = divide(0, width - bar, (width - bar) / leaves)
    solids = [box((x, x + bar), depth, (0, height)) for x in stiles]
    for left, right in pairwise(stiles):
        clear = (left + bar, right)
        solids += [box(clear, depth, (0, bar)), box(clear, depth, (height - bar, height))]
        solids.append(box(clear, (0.085, 0.11), (bar, height - bar), infill))
        if has_sill:
            solids.append(box(clear, (0.05, 0.085), (height * 0.66, height * 0.66 + 0.04)))
    if has_sill:
        solids.append(box((-0.06, width + 0.06), (-0.1, 0.03), (-0.04, 0.02)))
    return solids


def railing(start: tuple[float, float], end: tuple[float, float], z: float) -> list[Solid]:
    length = dist(start, end)

    def along(pitch: float) -> list[tuple[float, float]]:
        shares = divide(0, 1, pitch / length)
        return [(start[0] + (end[0] - start[0]) * s, start[1] + (end[1] - start[1]) * s) for s in shares]

    solids = [post(x, y, (z, z + 0.95), 0.06) for x, y in along(1.4)]
    for height, radius in ((0.25, 0.012), (0.48, 0.012), (0.71, 0.012), (0.95, 0.035)):
        solids += tubes(radius, (*start, z + height), (*end, z + height))
    return solids


def flight(risers: int, rise: float, going: float, width: float) -> Solid:
    """Climbs along x from the origin."""
    steps = [(step * going, (step + up) * rise) for step in range(risers) for up in (0, 1)]
    top = [(risers * going, risers * rise), (risers * going, (risers - 1) * rise), (going, 0)]
    return elevation((steps + top)[::-1], (0, width))
