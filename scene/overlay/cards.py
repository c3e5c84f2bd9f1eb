"""The cards in the 3D View: the legend, a build-up in section, callouts and the tooltip."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core.display.captions import Caption, DrawnLayer
from ...core.display.colouring import Band, Legend
from .pen import CARD, FAINT, INK, MARGIN, ROW, TITLE, Pen, Point

_SWATCH, _GAP, _SHARE = 21, 8, 42
_SECTION_WIDTH, _LEADER, _THINNEST = 44, 20, 2
_CALLOUT_REACH = 60
_VIEW_NAME = 50  # the height of Blender's own text at the top left


class Room(NamedTuple):
    """The part of the view that toolbars and the sidebar leave free."""

    left: float
    right: float
    bottom: float
    top: float


def draw_legend(pen: Pen, room: Room, legend: Legend, *, with_empty_bands: bool) -> float:
    """Return where it ends on the right."""
    bands = [band for band in legend.bands if not band.is_hidden and (with_empty_bands or _has_some(band))]
    has_shares = any(band.share_text for band in bands)
    rows = (pen.width(f"{band.label}{band.element_count:,}") + 2.4 * ROW + _SHARE * has_shares for band in legend.bands)
    width = max(pen.width(legend.title, TITLE) + 2 * _SHARE * has_shares, *map(pen.width, legend.notes), *rows)
    left, top = room.left + 2 * MARGIN, room.bottom + 2.5 * MARGIN + ROW * (1 + len(bands)) + 17 * len(legend.notes)
    right, y = left + width, top - ROW - 3
    pen.rectangle(left - MARGIN, room.bottom + MARGIN, width + 2 * MARGIN, top - room.bottom - MARGIN)
    pen.text(legend.title, left, y, INK, TITLE)
    if has_shares:
        pen.text_to("No.", right - _SHARE, y)
        pen.text_to("Area", right, y)
    for band in bands:
        y -= ROW
        pen.rectangle(left, y - 3, _SWATCH, ROW - 6, band.colour)
        pen.text(band.label, left + _SWATCH + _GAP, y)
        pen.text_to(f"{band.element_count:,}", right - _SHARE * has_shares, y)
        pen.text_to(band.share_text, right, y)
    for at, note in enumerate(legend.notes):
        pen.text(note, left, y - ROW - 17 * at, FAINT)
    return right + MARGIN


def _has_some(band: Band) -> bool:
    return bool(band.element_count or band.area_share)


def draw_build_up(pen: Pen, room: Room, legend_right: float, title: str, layers: Sequence[DrawnLayer]) -> None:
    """Draw the layers to scale, with the first on top. The card stands beside the legend, or else at the top."""
    labels = [Caption(f"{1000 * each.thickness:.3g} mm  {each.caption.name}", _life(each), None) for each in layers]
    indent = _SECTION_WIDTH + _LEADER + _GAP
    width = max(pen.width(title), indent + max(_caption_width(pen, each) for each in labels))
    height, left, bottom = ROW * max(4, len(layers)), room.right - width - 2 * MARGIN, float(MARGIN)
    if left - 2 * MARGIN < legend_right:
        left, bottom = room.left + 2 * MARGIN, room.top - _VIEW_NAME - height - ROW - 2 * MARGIN
    pen.rectangle(left - MARGIN, bottom, width + 2 * MARGIN, height + ROW + 2 * MARGIN)
    top = y = bottom + MARGIN + height
    pen.text(title, left, top + _GAP)
    scale = (height - _THINNEST * len(layers)) / sum(each.thickness for each in layers)
    for at, (layer, label) in enumerate(zip(layers, labels, strict=True)):
        thickness, middle = _THINNEST + scale * layer.thickness, top - (at + 0.5) * height / len(layers)
        y -= thickness
        if layer.caption.colour:
            pen.rectangle(left, y + 0.5, _SECTION_WIDTH, thickness - 0.5, layer.caption.colour)
        pen.line((left + _SECTION_WIDTH, y + thickness / 2), (left + indent - _GAP / 2, middle), FAINT)
        _draw_caption(pen, label, left + indent, middle - 4, left + width)


def _life(layer: DrawnLayer) -> str:
    return f"trapped: {layer.caption.life}" if layer.is_trapped else layer.caption.life


def draw_callouts(pen: Pen, room: Room, callouts: Sequence[tuple[Caption, Point]]) -> None:
    """Label each spot from above. The lowest comes first, and the others move up to clear it."""
    floor, labels = 0.0, []
    for at, (caption, (x, y)) in enumerate(sorted(callouts, key=lambda each: each[1][1])):
        width, height = _labels_size(pen, [caption])
        left = x - width - _CALLOUT_REACH / 2 if 2 * x < room.left + room.right else x + _CALLOUT_REACH / 2
        left = max(room.left + MARGIN, min(left, room.right - width - MARGIN))
        bottom = max(floor, min(y + _CALLOUT_REACH, room.top - (len(callouts) - at) * (height + _GAP)))
        for colour, thickness in ((CARD, 3.5), (INK, 1.5)):
            pen.line((x, y), (min(max(x, left), left + width), bottom + height / 2), colour, thickness)
            pen.rectangle(x - thickness - 1, y - thickness - 1, 2 * thickness + 2, 2 * thickness + 2, colour)
        labels.append((caption, left, bottom))
        floor = bottom + height + _GAP
    for caption, left, bottom in labels:  # last, so that no line strikes one through
        _draw_labels(pen, [caption], left, bottom)


def draw_tooltip(pen: Pen, room: Room, pointer: Point, lines: Sequence[Caption]) -> None:
    width, height = _labels_size(pen, lines)
    left, bottom = min(pointer[0] + 16, room.right - width), pointer[1] - height - 18
    _draw_labels(pen, lines, max(room.left, left), bottom if bottom > 0 else pointer[1] + _GAP)


def _labels_size(pen: Pen, lines: Sequence[Caption]) -> Point:
    return max(_caption_width(pen, each) for each in lines) + 2 * _GAP, ROW * len(lines) + _GAP


def _draw_labels(pen: Pen, lines: Sequence[Caption], left: float, bottom: float) -> None:
    width, height = _labels_size(pen, lines)
    pen.rectangle(left, bottom, width, height)
    for at, line in enumerate(lines, 1):
        _draw_caption(pen, line, left + _GAP, bottom + height - ROW * at + 2, left + width - _GAP)


def _caption_width(pen: Pen, caption: Caption) -> float:
    return pen.width(caption.name + caption.life) + 2 * _GAP * bool(caption.life) + ROW * bool(caption.colour)


def _draw_caption(pen: Pen, caption: Caption, left: float, y: float, right: float) -> None:
    if caption.colour:
        pen.rectangle(left, y - 2, 13, 13, caption.colour)
    pen.text(caption.name, left + ROW * bool(caption.colour), y)
    pen.text_to(caption.life, right, y)
