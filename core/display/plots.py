"""Small square charts as pixels, for panels, which cannot draw lines. Their labels are the panel's job."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..method.numbers.uncertainty import Spread
from .history import Chart
from .palette import WORST_TO_BEST, Colour, to_bytes
from .plan_years import Bars

SIZE = 384
Pixels = NDArray[np.float32]  # RGBA, with the bottom row first
_Points = Sequence[tuple[float, float]]  # each from 0 to 1

_MARGIN, _ZOOM = 14, 3
_DASH, _DOT = 0.06, 0.02  # from one dash to the next, and the radius of a dot
_PAPER, _GRID, _FAINT, _INK = ((shade, shade, shade) for shade in (0.11, 0.24, 0.62, 1.0))
_RED, _ORANGE, _YELLOW, _PALE, _BLUE, _DEEP = WORST_TO_BEST
SIDE_COLOURS = (_FAINT, _BLUE, _ORANGE, _YELLOW, _RED)  # of the design, and of each option
_BINS = 40
_MOST_BARS = 100


class _Canvas:
    """Places run from 0 to 1, with y upwards. It is drawn larger and then reduced, since Pillow has hard edges."""

    def __init__(self) -> None:
        from PIL import Image, ImageDraw

        self._image = Image.new("RGBA", (SIZE * _ZOOM,) * 2, to_bytes(_PAPER))
        self._pen = ImageDraw.Draw(self._image)

    def box(self, left: float, right: float, top: float, colour: Colour) -> None:
        if left < right and top > 0:
            self._pen.rectangle(_in_pixels([(left, 0), (right, top)]), to_bytes(colour))

    def line(self, points: _Points, colour: Colour, width: int = 3) -> None:
        self._pen.line(_in_pixels(points), to_bytes(colour), width * _ZOOM, joint="curve")

    def polygon(self, points: _Points, colour: Colour) -> None:
        self._pen.polygon(_in_pixels(points), to_bytes(colour))

    def dashes(self, points: _Points, colour: Colour) -> None:
        for start, end in pairwise(points):
            steps = np.linspace(start, end, 2 * math.ceil(math.dist(start, end) / _DASH) or 2).tolist()
            for dash in zip(steps[::2], steps[1::2], strict=True):
                self.line(dash, colour)

    def dot(self, place: tuple[float, float], colour: Colour) -> None:
        corners = [tuple(each + side * _DOT for each in place) for side in (-1, 1)]
        self._pen.ellipse(_in_pixels(corners), to_bytes(colour))

    @property
    def pixels(self) -> Pixels:
        return np.asarray(self._image.reduce(_ZOOM), np.float32) / np.float32(255)


def _in_pixels(points: Sequence[Sequence[float]]) -> list[float]:
    return [(_MARGIN + each * (SIZE - 2 * _MARGIN)) * _ZOOM for point in points for each in point]


def spread_plot(spread: Spread, likely: float) -> Pixels:
    """Draw the chances from the lowest life to the highest. The middle 80% is lighter, and a line marks `likely`."""
    canvas, ends = _Canvas(), (spread.lowest, spread.highest)
    heights = np.diff(spread.chances(np.linspace(*ends, _BINS + 1)[1:]), prepend=0)
    p10, p90, headline = np.interp((spread.p10, spread.p90, likely), ends, (0, 1)).tolist()
    for at, height in enumerate(heights / heights.max()):
        canvas.box(at / _BINS, (at + 1) / _BINS, height, _DEEP)
        canvas.box(max(at / _BINS, p10), min((at + 1) / _BINS, p90), height, _BLUE)
    canvas.line([(headline, 0), (headline, 1)], _INK)
    return canvas.pixels


def bars_plot(bars: Bars, backlog: Sequence[float]) -> Pixels:
    """Draw upkeep on top of replacements, and the backlog at the end of each year as a line."""
    canvas, totals = _Canvas(), np.add(bars.replacements, bars.upkeep)
    count, most = len(totals), max(*totals, *backlog) or 1
    step = -(-count // _MOST_BARS)  # in a long period, a bar shows the largest of several years
    for figures, colour in ((totals, _YELLOW), (bars.replacements, _BLUE)):
        for at in range(0, count, step):
            canvas.box(at / count, (at + 0.8 * step) / count, max(figures[at : at + step]) / most, colour)
    canvas.line([(0, 0), (1, 0)], _FAINT, 2)
    if any(backlog):
        canvas.line([((at + 0.4) / count, each / most) for at, each in enumerate(backlog)], _RED, 4)
    return canvas.pixels


def running_plot(series: Sequence[Sequence[float]]) -> Pixels:
    """Draw running totals as steps, in the colours of `SIDE_COLOURS`. One that is empty is not drawn."""
    canvas, most = _Canvas(), max(max(each, default=0) for each in series) or 1
    canvas.line([(0, 0), (1, 0)], _FAINT, 2)
    for at, (figures, colour) in enumerate(zip(series, SIDE_COLOURS, strict=False)):
        corners = [
            ((year + side) / len(figures), max(0, each) / most) for year, each in enumerate(figures) for side in (0, 1)
        ]
        if corners:
            canvas.line(corners, colour, 3 if at else 6)
    return canvas.pixels


def history_plot(chart: Chart) -> Pixels:
    """Draw condition, as new at the top: the expected decline in grey, scores as dots, the projection dashed."""
    canvas = _Canvas()

    def placed(marks: _Points) -> _Points:
        return [((year - chart.first_year) / (chart.last_year - chart.first_year), share) for year, share in marks]

    for share in (0, 0.5, 1):
        canvas.line([(0, share), (1, share)], _GRID, 2)
    for level, colour in ((chart.curves[0].maintenance, _ORANGE), (chart.curves[0].replacement, _RED)):
        if level is not None:
            canvas.line([(0, level), (1, level)], colour, 2)
    canvas.line(placed([(chart.now, 0), (chart.now, 1)]), _INK, 4)
    canvas.line(placed(chart.expected), _FAINT)
    for curve in reversed(chart.curves):
        shade: Colour = _YELLOW if curve is chart.curves[0] else _BLUE
        canvas.line(placed(curve.points), shade)
        canvas.dashes(placed(curve.projected), shade)
        for dot in placed(curve.points) if len(curve.points) <= 20 else ():
            canvas.dot(dot, shade)
    return canvas.pixels


def rose_plot(amounts: Sequence[float], mean: float) -> Pixels:
    """Draw a petal for each direction, clockwise from north at the top, and a ring at the mean."""
    canvas, scale = _Canvas(), 0.5 / max(*amounts, mean)

    def arc(radius: float, start: float, stop: float) -> _Points:
        turns = 2 * np.pi * np.linspace(start, stop, 48)
        return (0.5 + scale * radius * np.column_stack([np.sin(turns), np.cos(turns)])).tolist()

    for axis in ([(0.5, 0), (0.5, 1)], [(0, 0.5), (1, 0.5)]):
        canvas.line(axis, _GRID, 2)
    for at, amount in enumerate(amounts):
        canvas.polygon([(0.5, 0.5), *arc(amount, (at - 0.42) / len(amounts), (at + 0.42) / len(amounts))], _BLUE)
    canvas.line(arc(mean, 0, 1), _INK, 2)
    return canvas.pixels
