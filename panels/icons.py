"""Swatches and small charts, which a panel can show only as icons."""

from collections.abc import Callable
from typing import Any

import bpy
import bpy.utils.previews

from ..core.display.palette import Colour
from ..core.display.picture import has_pillow
from ..core.display.plots import SIZE, Pixels

_SWATCH_SIZE = 32
_MOST_PLOTS = 16
_previews: Any = None
_plots: dict[object, str] = {}  # oldest first


def swatch(colour: Colour) -> int:
    if str(colour) not in _collection():
        made = _collection().new(str(colour))
        made.icon_size = _SWATCH_SIZE, _SWATCH_SIZE
        made.icon_pixels_float = (*colour, 1.0) * _SWATCH_SIZE**2
    return int(_collection()[str(colour)].icon_id)


def plot(subject: object, draw: Callable[[], Pixels]) -> int:
    """Return the icon of a chart, or 0 without Pillow. `subject` is all that the picture depends on."""
    if subject not in _plots:
        if not has_pillow():
            return 0
        # An old one is drawn over, never freed: a panel that has not been redrawn may still point to it.
        name = _plots.pop(next(iter(_plots))) if len(_plots) == _MOST_PLOTS else f"plot {len(_plots)}"
        made = _collection()[name] if name in _collection() else _collection().new(name)
        made.image_size = SIZE, SIZE
        made.image_pixels_float.foreach_set(draw().ravel())
        _plots[subject] = name
    _plots[subject] = _plots.pop(subject)
    return int(_collection()[_plots[subject]].icon_id)


def free() -> None:
    global _previews
    if _previews is not None:
        bpy.utils.previews.remove(_previews)
    _previews = None
    _plots.clear()


def _collection() -> Any:
    global _previews
    if _previews is None:
        _previews = bpy.utils.previews.new()
    return _previews
