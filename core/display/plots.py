"""Small square charts as pixels, for panels, which cannot draw lines. Their labels are the panel's job."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..method.uncertainty import Spread
from .history import Chart
from .palette import WORST_TO_BEST, Colour
from .plan_years import Bars

SIZE = 384
Pixels = NDArray[np.float32]  # RGBA, with the bottom row first
_Points = Sequence[tuple[float, float]]  # each from 0 to 1

_MARGIN = 14
_PAPER, _GRID, _FAINT, _INK = ((shade,) * 3 for shade in (0.11, 0.24, 0.62, 1.0))
_RED, _ORANGE, _YELLOW, _PALE, _BLUE, _DEEP = WORST_TO_BEST
_BINS = 40
_MOST_BARS = 100


class _Canvas:
    def __init__(self) -> None:
        self.pixels = np.full((SIZE, SIZE, 4), (*_PAPER, 1), np.float32)
        self.y, self.x = (np.mgrid[:SIZE, :SIZE].astype(np.float32) - _MARGIN) / (SIZE - 2 * _MARGIN - 1)

    def fill(self, cover: NDArray[Any], colour: Sequence[float]) -> None:
        self.pixels[..., :3] += cover[..., None] * (np.array(colour, np.float32) - self.pixels[..., :3])

    def line(self, points: _Points, colour: Sequence[float], width: float = 3, *, dashed: bool = False) -> None:
        for (x, y), (to_x, to_y) in pairwise(points):
            length = max(float(np.hypot(to_x - x, to_y - y)), 1e-9)
            along = np.clip(((self.x - x) * (to_x - x) + (self.y - y) * (to_y - y)) / length**2, 0, 1)
            away = np.hypot(self.x - x - along * (to_x - x), self.y - y - along * (to_y - y)) * SIZE
            self.fill(
                np.clip(width / 2 + 0.5 - away, 0, 1) * (along * length * SIZE % 22 < 12 if dashed else 1), colour
            )


def spread_plot(spread: Spread, likely: float) -> Pixels:
    """From the lowest life to the highest. The middle 80% is lighter, and the line is the headline figure."""
    canvas, width = _Canvas(), spread.highest - spread.lowest
    edges = np.linspace(spread.lowest, spread.highest, _BINS + 1)
    heights = np.diff(spread.chances(edges[1:]), prepend=0)
    columns = np.clip((canvas.x * _BINS).astype(int), 0, _BINS - 1)
    under = (canvas.x >= 0) & (canvas.x <= 1) & (canvas.y >= 0) & (canvas.y <= (heights / heights.max())[columns])
    lives = spread.lowest + canvas.x * width
    canvas.fill(under, _DEEP)
    canvas.fill(under & (lives >= spread.p10) & (lives <= spread.p90), _BLUE)
    at = (likely - spread.lowest) / width
    canvas.line([(at, 0), (at, 1)], _INK)
    return canvas.pixels


def bars_plot(bars: Bars, listed: range) -> Pixels:
    """Impacts in use stand on top of replacements. The years that are `listed` beneath have a lighter ground."""
    canvas, count = _Canvas(), len(bars.totals)
    # A long period has more years than there are pixels, and a pixel then shows the largest of its years.
    step = -(-count // _MOST_BARS)
    firsts, place = np.arange(0, count, step), canvas.x * count / step
    columns = np.clip(place.astype(int), 0, len(firsts) - 1)
    totals, replaced = np.array(bars.totals), np.subtract(bars.totals, bars.in_use)
    is_bar = (canvas.x >= 0) & (canvas.x < 1) & (canvas.y >= 0) & (place % 1 < 0.8)
    canvas.fill((canvas.x * count >= listed.start) & (canvas.x * count < listed.stop), _GRID)
    for figures, colour in ((totals, _YELLOW), (replaced, _BLUE)):
        heights = np.maximum.reduceat(figures, firsts) / (totals.max() or 1)
        canvas.fill(is_bar & (canvas.y < heights[columns]), colour)
    canvas.line([(0, 0), (1, 0)], _FAINT, 2)
    return canvas.pixels


def history_plot(chart: Chart) -> Pixels:
    """As new at the top. Grey is the expected decline, dots are scores, and dashes run to the projected end of life."""
    canvas = _Canvas()

    def placed(marks: _Points) -> _Points:
        return [((year - chart.first_year) / (chart.last_year - chart.first_year), share) for year, share in marks]

    for share in (0, 0.5, 1):
        canvas.line([(0, share), (1, share)], _GRID, 2)
    for level, colour in ((chart.curves[0].maintenance, _ORANGE), (chart.curves[0].replacement, _RED)):
        if level is not None:
            canvas.line([(0, level), (1, level)], colour, 2)
    canvas.line(placed([(chart.now, 0), (chart.now, 1)]), _INK, 2)
    canvas.line(placed(chart.expected), _FAINT)
    for curve in reversed(chart.curves):
        shade: Colour = _YELLOW if curve is chart.curves[0] else _BLUE
        canvas.line(placed(curve.points), shade)
        canvas.line(placed(curve.projected), shade, dashed=True)
        for dot in placed(curve.points) if len(curve.points) <= 20 else ():
            canvas.line([dot, dot], shade, 15)
    return canvas.pixels
