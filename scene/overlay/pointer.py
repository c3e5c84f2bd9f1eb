"""What is under the pointer. It is looked for only once the pointer rests."""

from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import Context, Region
from bpy_extras.view3d_utils import region_2d_to_origin_3d, region_2d_to_vector_3d

from ...core.display.captions import Caption, element_name, pointed_at
from ...core.display.sights import Sight, seen_along
from .. import snapshot
from .content import ViewContent

_DWELL = 0.15  # seconds


@dataclass
class _Pointer:
    place: tuple[int, int] = (0, 0)  # in the window
    window: int = 0
    is_resting: bool = False
    matrix: object = None  # of the view that it came to rest in
    answer: tuple[ViewContent, list[Caption]] | None = None


_pointer = _Pointer()


def move_to(context: Context, x: int, y: int) -> None:
    global _pointer
    if _pointer.answer and _pointer.answer[1]:
        _redraw()
    _pointer = _Pointer((x, y), context.window.as_pointer())
    stop()
    bpy.app.timers.register(_rest, first_interval=_DWELL)


def stop() -> None:
    if bpy.app.timers.is_registered(_rest):
        bpy.app.timers.unregister(_rest)


def _rest() -> None:
    _pointer.is_resting = True
    _redraw()


def _redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas if window.as_pointer() == _pointer.window else ():
            if area.type == "VIEW_3D":
                for region in filter(_holds_pointer, area.regions):
                    region.tag_redraw()


def _holds_pointer(region: Region) -> bool:
    x, y = _pointer.place
    return region.type == "WINDOW" and 0 <= x - region.x < region.width and 0 <= y - region.y < region.height


def sight_at(context: Context, content: ViewContent, x: int, y: int) -> Sight | None:
    origin, direction = (
        np.array(each(context.region, context.region_data, (x, y)))
        for each in (region_2d_to_origin_3d, region_2d_to_vector_3d)
    )
    sight = seen_along(content.shown, origin, direction, content.section)
    return sight if sight and sight.member.element_id else None


def tooltip(context: Context, content: ViewContent) -> tuple[tuple[int, int], list[Caption]]:
    """Return where the pointer is in the context's view, and what to say there. Turning the view ends that."""
    region, matrix = context.region, context.region_data.perspective_matrix
    place = _pointer.place[0] - region.x, _pointer.place[1] - region.y
    if not (_pointer.is_resting and context.window.as_pointer() == _pointer.window and _holds_pointer(region)):
        return place, []
    _pointer.matrix = _pointer.matrix or matrix.copy()
    if _pointer.matrix != matrix:
        return place, []
    if _pointer.answer is None or _pointer.answer[0] is not content:
        sight = sight_at(context, content, *place)
        _pointer.answer = content, _captions(content, sight) if sight else []
    return place, _pointer.answer[1]


def _captions(content: ViewContent, sight: Sight) -> list[Caption]:
    (model, element_id), latest = sight.member, snapshot.peek()
    parts, name = pointed_at(content.look, *sight), element_name(content.look.models[model].assessment, element_id)
    link = latest.links.models[model - 1].path.name if latest and model else ""
    return parts + [Caption(name, link, None)] * (bool(link) or name != parts[0].name)
