"""What Blender has changed in the scene since its triangles were last gathered."""

from dataclasses import dataclass, field

import bpy
from bpy.app import handlers
from bpy.types import Depsgraph, Scene


@dataclass
class Changes:
    count: int = 0  # rises with anything, hiding and selecting included
    is_total: bool = True  # nothing that was gathered can be trusted, so single changes are not noted
    moved: set[int] = field(default_factory=set)  # objects by session_uid, or perhaps only recoloured
    reshaped: set[int] = field(default_factory=set)


pending = Changes()


@handlers.persistent
def note(_: Scene, depsgraph: Depsgraph | None = None) -> None:
    pending.count += 1
    if pending.is_total or depsgraph is None or depsgraph.mode != "VIEWPORT":
        return
    for update in depsgraph.updates:
        if isinstance(update.id, bpy.types.Object):
            if update.is_updated_geometry:
                pending.reshaped.add(update.id.original.session_uid)
            elif update.is_updated_transform:
                pending.moved.add(update.id.original.session_uid)


def note_all() -> None:
    pending.count += 1
    pending.is_total = True
