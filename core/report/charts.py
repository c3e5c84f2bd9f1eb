"""Charts as inline SVG."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, log10
from xml.etree.ElementTree import Element

import numpy as np

from ..display.colouring import Legend
from ..display.palette import Colour, to_bytes
from ..display.rates import figure_text
from ..method.numbers.distribution import Floats
from .figures import amount_text
from .markup import Content, note, tag

_HEIGHT, _TOP, _BOTTOM = 150, 8, 20  # pixels. Places across are in percent, so that text keeps its size on a phone
_SERIES, _BACKLOG = ("#34508f", "#8fbde6"), "#b3102a"
_LINES = (("#1e2126", None), ("#34508f", "7 3"), ("#d9730d", "2 3"), ("#1f8a70", "10 3 2 3"), ("#a04aa0", "4 4"))


class _Axes:
    def __init__(self, years: range, low: float, high: float, lead: int = 0) -> None:
        """`lead` is the number of empty places before the first year."""
        self._years, self._lead, self._step = years, lead, _step((high - low or 1) / 4)
        self._lowest, self._highest = floor(low / self._step), max(ceil(high / self._step), 0 if low else 1)
        self.pitch = 100 / (len(years) + lead)

    def x(self, at: float) -> float:
        return round((at + self._lead) * self.pitch, 3)

    def y(self, figure: float) -> float:
        scale = (_HEIGHT - _TOP - _BOTTOM) / ((self._highest - self._lowest) * self._step)
        return round(_TOP + (self._highest * self._step - figure) * scale, 2)

    def marks(self) -> Iterator[Element]:
        for tick in range(self._lowest, self._highest + 1):
            y = self.y(tick * self._step)
            yield tag("line.grid" if tick else "line.axis", x1=0, x2="100%", y1=y, y2=y)
            yield tag("text", figure_text(tick * self._step), x=-7, y=y + 3.5, text_anchor="end")
        every = max(1, round(_step(len(self._years) / 6)))
        for at, year in enumerate(self._years):
            if year % every == 0:
                yield tag("text", str(year), x=f"{self.x(at + 0.5)}%", y=_HEIGHT - 5, text_anchor="middle")

    def bar(self, at: float, base: float, figure: float, fill: str, tip: str) -> Element:
        width, top = min(0.76 * self.pitch, 7), self.y(max(base, base + figure))
        box = {"x": f"{self.x(at + 0.5) - width / 2:.3f}%", "y": top, "height": abs(self.y(figure) - self.y(0))}
        return tag("rect", tag("title", tip), width=f"{width:.3f}%", fill=fill, **box)


def year_chart(
    title: str,
    unit: str,
    years: range,
    series: Sequence[tuple[str, Floats]],
    *,
    backlog: float = 0,
    limit: float | None = None,
) -> Element:
    """Draw stacked bars by year. A `backlog` stands apart, before the first year, and a `limit` is a line."""
    stack = np.array([figures for _, figures in series])
    high, low = float(stack.clip(min=0).sum(axis=0).max()), float(stack.clip(max=0).sum(axis=0).min())
    lead = max(2, len(years) // 20) if backlog else 0
    axes = _Axes(years, low, max(high, backlog, limit if limit and limit < 3 * high else 0), lead)
    marks, fills = [*axes.marks()], _SERIES if series[0][0] != "Backlog" else (_BACKLOG,)
    for at, year in enumerate(years):
        ends = {True: 0.0, False: 0.0}
        for (name, _), figure, fill in zip(series, stack[:, at].tolist(), fills, strict=False):
            if figure:
                marks.append(
                    axes.bar(
                        at,
                        ends[figure > 0],
                        figure,
                        fill,
                        f"{year}, {name.lower()}: {amount_text(figure)} {unit}".strip(),
                    )
                )
                ends[figure > 0] += figure
    keys = [tag("span", _swatch(fill), name) for (name, _), fill in zip(series, fills, strict=False)]
    if backlog:
        marks.append(axes.bar(-lead, 0, backlog, _BACKLOG, f"Backlog: {amount_text(backlog)} {unit}".strip()))
        keys.insert(0, tag("span", _swatch(_BACKLOG), "Backlog"))
    if limit and limit < 3 * high:
        marks.append(tag("line.limit", x1=0, x2="100%", y1=axes.y(limit), y2=axes.y(limit)))
        keys.append(tag("span", _stroke(_BACKLOG, "4 3"), "Budget"))
    return _figure(title, unit, keys if len(keys) > 1 else [], marks, _HEIGHT)


def line_chart(title: str, unit: str, years: range, series: Sequence[tuple[str, Floats | None]]) -> Element | None:
    """Draw running totals as steps. Each has a figure for the start, and one for every year."""
    known = [
        (name, figures, *style) for (name, figures), style in zip(series, _LINES, strict=False) if figures is not None
    ]
    if len(known) < 2:
        return None
    axes = _Axes(years, min(0, *(each[1].min() for each in known)), max(each[1].max() for each in known))
    lines = []
    for _, figures, colour, dashes in known:
        steps = (
            f"H{axes.x(at + 0.5)}V{axes.y(each)}" for at, each in enumerate(figures[1:].tolist()) if each != figures[at]
        )
        lines.append(
            tag("path", d=f"M0 {axes.y(float(figures[0]))}{''.join(steps)}H100", stroke=colour, stroke_dasharray=dashes)
        )
    stretched = tag(
        "svg.lines", lines, viewBox=f"0 0 100 {_HEIGHT}", preserveAspectRatio="none", width="100%", height=_HEIGHT
    )
    keys = [tag("span", _stroke(colour, dashes), name) for name, _, colour, dashes in known]
    return _figure(title, unit, keys, [*axes.marks(), stretched], _HEIGHT)


def _figure(title: str, unit: str, keys: Content, marks: Content, height: int, kind: str = "") -> Element:
    caption = tag("figcaption", tag("b", title), tag("span.unit", unit), keys)
    return tag(
        f"figure.chart{kind}",
        caption,
        tag("div", tag("svg", marks, width="100%", height=height, role="img", aria_label=title)),
    )


def legend_list(legend: Legend) -> Content:
    def share(text: str) -> Element | None:
        return None if legend.bands[0].area_share is None else tag("span.share", text)

    rows = (
        tag(
            "li",
            _swatch(_hex(band.colour)),
            band.label,
            tag("span.count", f"{band.element_count:,}"),
            share(band.share_text),
        )
        for band in legend.bands
        if not band.is_hidden
    )
    heading = tag("p", tag("b", legend.title), tag("span.count", "No."), share("Area"))
    return tag("div.legend", heading, tag("ul", rows), map(note, legend.notes))


def band_chart(legend: Legend) -> Element:
    """Draw how many elements each band of a legend holds."""
    pitch, most = 17, max(1, *(band.element_count for band in legend.bands))
    marks = []
    for at, band in enumerate(legend.bands):
        y, width = at * pitch, round(85 * band.element_count / most, 2)
        marks.append(tag("text", band.label, x=-7, y=y + 12, text_anchor="end"))
        marks.append(tag("rect", x=0, y=y + 3, width=f"{width}%", height=11, fill=_hex(band.colour)))
        marks.append(tag("text", f"{band.element_count:,}", x=f"{width}%", dx=6, y=y + 12))
    return _figure(
        f"Elements by {legend.title.lower()}", "; ".join(legend.notes), None, marks, pitch * len(legend.bands), ".bands"
    )


def _stroke(colour: str, dashes: str | None) -> Element:
    line = tag("line", x1=0, x2=22, y1=5, y2=5, stroke=colour, stroke_width=2, stroke_dasharray=dashes)
    return tag("svg.stroke", line, width=22, height=10, aria_hidden="true")


def _step(least: float) -> float:
    """Return the smallest round number that is no less than `least`."""
    power = 10.0 ** floor(log10(least))
    return next(each * power for each in (1, 2, 5, 10) if each * power >= least * (1 - 1e-9))


def _swatch(fill: str) -> Element:
    return tag("svg.swatch", tag("rect", width=1, height=1, fill=fill), viewBox="0 0 1 1", aria_hidden="true")


def _hex(colour: Colour) -> str:
    return "#" + bytes(to_bytes(colour)).hex()
