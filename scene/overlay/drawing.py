"""Draws one 3D View: the building, and then the cards on top."""

import traceback
from typing import Any

import bpy
import numpy as np
from bpy.types import Context
from bpy_extras.view3d_utils import location_3d_to_region_2d

from ...core.display.captions import build_up, element_name
from ...core.display.sights import first_seen
from .. import bodies, objects, snapshot, sync
from . import building, cards, pointer
from .content import ViewContent, content_of, forget_contents
from .pen import Pen, Point

_BY_ELEMENT = "For now, each element shows its shortest layer"


def draw_view() -> None:
    if content := content_of(bpy.context):
        try:
            building.draw_building(bpy.context, content)
        except Exception:  # as where a graphics card refuses our shaders. The objects' own colours still show
            sync.state.is_drawn = False
            traceback.print_exc()
        if not content.gathered.is_complete:
            bpy.context.region.tag_redraw()


def draw_cards() -> None:
    context, look = bpy.context, sync.state.look
    space: Any = context.space_data
    if not (look and space.shading.type == "SOLID" and space.overlay.show_overlays):
        return
    pen, content = Pen(context.preferences.system.ui_scale), content_of(context)
    room = _room(context, pen.scale)
    if content:
        _draw_callouts(context, pen, room, content)
    legend = content.legend if content else look.legend._replace(notes=(*look.legend.notes, _BY_ELEMENT))
    right = cards.draw_legend(pen, room, legend, with_empty_bands=not look.view.is_xray)
    if content:
        _draw_build_up(context, pen, room, right, content)
        (x, y), lines = pointer.tooltip(context, content)
        if lines and room.left < x / pen.scale < room.right and y / pen.scale < room.top:
            cards.draw_tooltip(pen, room, (x / pen.scale, y / pen.scale), lines)


def _draw_callouts(context: Context, pen: Pen, room: cards.Room, content: ViewContent) -> None:
    def place(point: Any) -> Point | None:
        x, y = (location_3d_to_region_2d(context.region, view, point) or (-1, -1))[:]
        is_free = room.left < x / pen.scale < room.right and 0 < y / pen.scale < room.top
        return (x / pen.scale, y / pen.scale) if is_free else None

    view, placed = context.region_data, []
    eye = np.array(view.view_matrix.inverted())[:, 3 if view.is_perspective else 2]
    for caption, spots in content.callouts:
        point = first_seen(content.shown, (each for each in spots if place(each.point)), eye, content.section)
        if point is not None and (spot := place(point)):
            placed.append((caption, spot))
    cards.draw_callouts(pen, room, placed)


def _draw_build_up(context: Context, pen: Pen, room: cards.Room, right: float, content: ViewContent) -> None:
    latest, active, columns = snapshot.peek(), context.view_layer.objects.active, content.look.models[0]
    id_ = objects.subject_of(latest, active) if latest and active and active.select_get() else None
    if id_ and active and (layers := build_up(columns, content.look.view, id_)):
        title, rise = element_name(columns.assessment, id_), bodies.rise_of(active)
        if rise:
            title, layers = f"{title}, from the top", layers[:: 1 if rise > 0 else -1]
        elif columns.assessment.results[id_].estimate.exposure.is_outer:
            title = f"{title}, from outside"
        cards.draw_build_up(pen, room, right, title, layers)


def _room(context: Context, scale: float) -> cards.Room:
    """Panels may lie over the view."""
    view = context.region
    left, right, bottom, top = 0, view.width, 0, view.height
    for each in context.area.regions if context.preferences.system.use_region_overlap else ():
        x, y = each.x - view.x, each.y - view.y
        if each.type in ("TOOLS", "UI") and each.width > 1 and -each.width < x < view.width:
            left, right = (max(left, x + each.width), right) if each.alignment == "LEFT" else (left, min(right, x))
        elif each.type in ("HEADER", "TOOL_HEADER") and each.height > 1 and each.alignment == "TOP":
            top = min(top, y)
        elif each.type == "HUD" and each.height > 1:  # that of the last operation
            bottom = y + each.height
    return cards.Room(left / scale, right / scale, bottom / scale, top / scale)


def release() -> None:
    """Free the triangles and the textures."""
    pointer.stop()
    forget_contents()
    building.forget()
    bodies.forget()
