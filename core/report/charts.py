"""Charts as inline SVG."""

from collections.abc import Sequence
from math import ceil, floor, log10
from xml.etree.ElementTree import Element

import numpy as np

from ..display.colouring import Legend
from ..display.palette import Colour, to_bytes
from ..display.rates import figure_text
from ..method.numbers.distribution import Floats
from .figures import amount_text
from .markup import Content, note, tag

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 680, 58, 12, 8, 20
_SERIES = ("#34508f", "#8fbde6")


def year_chart(
    title: str, unit: str, years: range, series: Sequence[tuple[str, Floats]], remark: str = "", height: int = 150
) -> Element:
    """Draw stacked bars by year. A negative figure, such as stored carbon, hangs below the axis."""
    stack = np.array([figures for _, figures in series])
    high, low = float(stack.clip(min=0).sum(axis=0).max()), float(stack.clip(max=0).sum(axis=0).min())
    step = _step((high - low or 1) / 4)
    if (stack == stack.round()).all():
        step = max(step, 1)
    lowest, highest = floor(low / step), max(ceil(high / step), 0 if low else 1)
    pitch, scale = (_WIDTH - _LEFT - _RIGHT) / len(years), (height - _TOP - _BOTTOM) / ((highest - lowest) * step)

    def y_of(figure: float) -> float:
        return round(_TOP + (highest * step - figure) * scale, 2)

    marks = []
    for tick in range(lowest, highest + 1):
        y = y_of(tick * step)
        marks.append(tag("line.grid" if tick else "line.axis", x1=_LEFT, x2=_WIDTH - _RIGHT, y1=y, y2=y))
        marks.append(tag("text", figure_text(tick * step), x=_LEFT - 7, y=y + 3.5, text_anchor="end"))
    every = max(1, round(_step(len(years) / 13)))
    for at, year in enumerate(years):
        middle, width, ends = _LEFT + (at + 0.5) * pitch, min(0.76 * pitch, 40), {True: 0.0, False: 0.0}
        if year % every == 0:
            marks.append(tag("text", str(year), x=round(middle, 2), y=height - 5, text_anchor="middle"))
        for (name, _), figure, fill in zip(series, stack[:, at].tolist(), _SERIES, strict=False):
            if figure:
                base = ends[figure > 0]
                ends[figure > 0] += figure
                tip = tag("title", f"{year}, {name.lower()}: {amount_text(figure)} {unit}".strip())
                box = {"x": middle - width / 2, "y": y_of(max(base, base + figure)), "height": abs(figure) * scale}
                marks.append(tag("rect", tip, width=width, fill=fill, **box))
    keys = [tag("span", _swatch(fill), name) for (name, _), fill in zip(series, _SERIES, strict=False)]
    return tag(
        "figure.chart",
        tag("figcaption", tag("b", title), tag("span.unit", unit), keys if len(keys) > 1 else None),
        tag("svg", marks, viewBox=f"0 0 {_WIDTH} {height}", role="img", aria_label=title),
        note(remark) if remark else None,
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
    pitch, left, most = 17, 112, max(1, *(band.element_count for band in legend.bands))
    marks = []
    for at, band in enumerate(legend.bands):
        y, width = at * pitch, (_WIDTH - left - 56) * band.element_count / most
        marks.append(tag("text", band.label, x=0, y=y + 12))
        marks.append(tag("rect", x=left, y=y + 3, width=width, height=11, fill=_hex(band.colour)))
        marks.append(tag("text", f"{band.element_count:,}", x=left + width + 6, y=y + 12))
    title = f"Elements by {legend.title.lower()}"
    return tag(
        "figure.chart",
        tag("figcaption", tag("b", title), tag("span.unit", "; ".join(legend.notes))),
        tag("svg", marks, viewBox=f"0 0 {_WIDTH} {pitch * len(legend.bands)}", role="img", aria_label=title),
    )


def _step(least: float) -> float:
    """Return the smallest round number that is no less than `least`."""
    power = 10.0 ** floor(log10(least))
    return next(each * power for each in (1, 2, 5, 10) if each * power >= least * (1 - 1e-9))


def _swatch(fill: str) -> Element:
    return tag("svg.swatch", tag("rect", width=1, height=1, fill=fill), viewBox="0 0 1 1", aria_hidden="true")


def _hex(colour: Colour) -> str:
    return "#" + bytes(to_bytes(colour)).hex()
