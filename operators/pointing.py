"""The pointer in the 3D View: hovering names a part, and a click in an x-ray or a section takes what is seen."""

import bpy
from bpy.types import Context, Event, Operator

from ..scene import objects, snapshot, sync
from ..scene.view import section_height
from .base import FINISHED, Outcome


class SERVICE_LIFE_OT_point(Operator):
    """Name the part under the pointer"""

    bl_idname = "service_life.point"
    bl_label = "Name the Part"
    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return sync.state.look is not None

    def invoke(self, context: Context, event: Event) -> Outcome:
        from ..scene.overlay import pointer

        pointer.move_to(context, event.mouse_x, event.mouse_y)
        return {"PASS_THROUGH"}


class SERVICE_LIFE_OT_pick(Operator):
    """Select the element that is seen here, and not the one that it is seen through"""

    bl_idname = "service_life.pick"
    bl_label = "Select What Is Seen"
    bl_options = {"INTERNAL", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        look, keys = sync.state.look, context.window_manager.keyconfigs.active
        is_left_click = getattr(keys and keys.preferences, "select_mouse", "LEFT") == "LEFT"
        return look is not None and is_left_click and (look.view.is_xray or section_height() is not None)

    def invoke(self, context: Context, event: Event) -> Outcome:
        from ..scene.overlay import pointer
        from ..scene.overlay.content import content_of

        content, latest = content_of(context), snapshot.peek()
        if content is None or latest is None:
            return {"PASS_THROUGH"}
        sight = pointer.sight_at(context, content, event.mouse_region_x, event.mouse_region_y)
        layer = context.view_layer
        before, seen = set(layer.objects.selected), sight and not sight.member.model and sight.member.element_id
        if sight is None:  # a camera or an annotation may be there
            place = event.mouse_region_x, event.mouse_region_y
            bpy.ops.view3d.select(location=place, toggle=event.shift, deselect_all=not event.shift)
            for obj in layer.objects.selected[:]:
                if objects.subject_of(latest, obj) in latest.inventory.elements and not (event.shift and obj in before):
                    obj.select_set(False)
            if sync.state.focus and not event.shift:
                sync.focus_on(latest, None)
        else:
            kept = set(objects.selected_ids(context, latest)) if event.shift else set()
            objects.select(context, latest, kept ^ {seen} if seen else kept, active_id=seen or 0)
        return FINISHED
