"""The legend in the viewport. It has a card of its own, so that it reads the same in every theme."""

from typing import Any

import blf
import bpy

from ..core.display.colouring import Legend
from . import sync

_CARD, _INK, _FAINT = (0.09, 0.1, 0.11, 0.92), (1, 1, 1, 1), (0.74, 0.76, 0.79, 1)
_TITLE_SIZE, _TEXT_SIZE, _ROW, _MARGIN = 14, 12, 21, 12  # pixels, at a UI scale of 1
_handle: Any = None


def _draw() -> None:
    context = bpy.context
    space: Any = context.space_data
    if sync.state.colouring and space.shading.type == "SOLID" and space.overlay.show_overlays:
        overlaps = context.preferences.system.use_region_overlap
        toolbar = max(region.width if region.type == "TOOLS" and overlaps else 0 for region in context.area.regions)
        _draw_card(sync.state.colouring.legend, toolbar, context.preferences.system.ui_scale)


def _draw_card(legend: Legend, toolbar: int, scale: float) -> None:
    row, margin, small, large = (round(size * scale) for size in (_ROW, _MARGIN, _TEXT_SIZE, _TITLE_SIZE))
    bands = [band for band in legend.bands if not band.is_hidden]
    width = max(
        _width(legend.title, large),
        *(_width(note, small) for note in ("", *legend.notes)),
        *(_width(f"{band.label}{band.element_count:,}", small) + round(2.2 * row) for band in legend.bands),
    )
    left, y = toolbar + 2 * margin, 2 * margin + row * (1 + len(legend.notes) + len(bands))
    _rectangle(left - margin, margin, width + 2 * margin, y - margin // 2, _CARD)
    y -= row - margin // 4
    _text(legend.title, left, y, large, _INK)
    for note in legend.notes:
        y -= row
        _text(note, left, y + margin // 4, small, _FAINT)
    for band in bands:
        y -= row
        count = f"{band.element_count:,}"
        _rectangle(left, y - small // 4, row, row - small // 2, (*band.colour, 1))
        _text(band.label, left + row + margin * 2 // 3, y, small, _INK)
        _text(count, left + width - _width(count, small), y, small, _FAINT)


def _width(text: str, size: int) -> int:
    blf.size(0, size)
    return round(blf.dimensions(0, text)[0])


def _text(text: str, x: int, y: int, size: int, colour: tuple[float, ...]) -> None:
    blf.size(0, size)
    blf.color(0, *colour)
    blf.position(0, x, y, 0)
    blf.draw(0, text)


def _rectangle(x: int, y: int, width: int, height: int, colour: tuple[float, ...]) -> None:
    import gpu
    from gpu_extras.batch import batch_for_shader

    shader = gpu.shader.from_builtin("UNIFORM_COLOR")
    corners = [(x, y), (x + width, y), (x, y + height), (x + width, y + height)]
    gpu.state.blend_set("ALPHA")
    shader.uniform_float("color", colour)
    batch_for_shader(shader, "TRI_STRIP", {"pos": corners}).draw(shader)
    gpu.state.blend_set("NONE")


def register() -> None:
    global _handle
    _handle = bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_PIXEL")


def unregister() -> None:
    bpy.types.SpaceView3D.draw_handler_remove(_handle, "WINDOW")
