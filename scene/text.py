"""Text that fits its panel or dialog. Blender cuts a label that is too long, and never wraps it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import blf
import bpy
from bpy.types import UILayout

ICON_WIDTH = 24


def paragraph(layout: UILayout, text: str, width: float, *, icon: Any = "NONE", spacing: float = 0.8) -> None:
    """Draw wrapped text. `width` is in pixels at a UI scale of 1."""
    preferences = bpy.context.preferences
    scale = preferences.system.ui_scale or 1
    room = (width - (0 if icon == "NONE" else ICON_WIDTH)) * scale
    column = layout.column(align=True)
    column.scale_y = spacing
    for number, line in enumerate(_wrap(text, round(room), preferences.ui_styles[0].widget.points * scale)):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


def right_label(layout: UILayout, text: str) -> None:
    cell = layout.row()
    cell.alignment = "RIGHT"
    cell.label(text=text, translate=False)


def width_of(text: str) -> float:
    blf.size(0, bpy.context.preferences.ui_styles[0].widget.points)
    return float(blf.dimensions(0, text)[0])


@lru_cache(maxsize=1024)
def _wrap(text: str, room: int, size: float) -> tuple[str, ...]:
    blf.size(0, size)
    lines = [""]
    for word in (piece for whole in text.split() for piece in _pieces(whole, room)):
        if blf.dimensions(0, joined := f"{lines[-1]} {word}".strip())[0] <= room or not lines[-1]:
            lines[-1] = joined
        else:
            lines.append(word)
    return tuple(lines)


def _pieces(word: str, room: int) -> Iterator[str]:
    """A type's name can be one word that is wider than the panel."""
    while len(word) > 1 and blf.dimensions(0, word)[0] > room:
        fitting = next((end for end in range(len(word) - 1, 1, -1) if blf.dimensions(0, word[:end])[0] <= room), 1)
        yield word[:fitting]
        word = word[fitting:]
    yield word
