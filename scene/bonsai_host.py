"""All that this add-on knows of Bonsai. It is imported only inside functions, as it may be enabled after us."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator
from math import atan2, cos, sin
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
import numpy as np
from bpy.types import Context, Object, Operator

from ..core.ifc.raw import Model
from ..core.method.numbers.distribution import Floats
from .links import ModelLink

if TYPE_CHECKING:
    from ..core.geometry.meshes import MeshSource

OBJECT_TAB, FACILITY_TAB = "BIM_PT_tab_object_metadata", "BIM_PT_tab_operations"
_VOID_LIMIT = 30  # Bonsai cuts no openings in an element that has more


def is_enabled() -> bool:
    return hasattr(bpy.types.Scene, "BIMProperties") and hasattr(bpy.types, OBJECT_TAB)


def has_model() -> bool:
    return model() is not None


def model() -> Model | None:
    from bonsai import tool

    return tool.Ifc.get()


def path() -> str:
    from bonsai import tool

    return str(tool.Ifc.get_path())


def revision() -> Hashable:
    from bonsai.bim.ifc import IfcStore

    # The key is set as an operator starts, so the end of one that runs across several events must count too.
    return IfcStore.last_transaction, getattr(model(), "transaction", None) is None


def subject_id(obj: Object) -> int:
    from bonsai import tool

    entity = None if obj.library else tool.Ifc.get_entity(obj)
    return 0 if entity is None else entity.id()


def meshes(model: Model) -> MeshSource:
    from .bonsai_meshes import BonsaiMeshes

    return BonsaiMeshes(model)


def scene_frame() -> Floats:
    from ..core.ifc.read.materials import length_unit

    offset: Any = bpy.context.scene.BIMGeoreferenceProperties  # type: ignore[attr-defined]
    if not offset.has_blender_offset:
        return np.eye(4)
    angle = atan2(float(offset.blender_x_axis_ordinate), float(offset.blender_x_axis_abscissa))
    to_model = np.eye(4)
    to_model[:2, :2] = (cos(angle), -sin(angle)), (sin(angle), cos(angle))
    to_model[:3, 3] = [float(getattr(offset, f"blender_offset_{axis}")) * length_unit(model()) for axis in "xyz"]
    return np.linalg.inv(to_model).astype(np.float64)


def links() -> list[ModelLink]:
    """Return the loaded links to IFC files. Bonsai shows each through an empty, which the user may move or hide."""
    from bonsai import tool

    read = _link_of_2026 if hasattr(tool.Project, "get_link_empty_handle") else _link_of_2024
    found = (read(each) for each in bpy.context.scene.BIMProjectProperties.links if each.is_loaded)  # type: ignore[attr-defined]
    return [each for each in found if each and each.path.suffix.lower() != ".blend"]


def _link_of_2024(link: Any) -> ModelLink | None:
    file = link.name if Path(link.name).is_absolute() else bpy.path.abspath(f"//{link.name.removeprefix('//')}")
    handle = link.empty_handle
    return handle and ModelLink(Path(file), tuple(np.ravel(handle.matrix_world).tolist()), handle.visible_get())


def _link_of_2026(link: Any) -> ModelLink | None:
    """The link is a document reference of the IFC, whose identification says how it was moved on the map."""
    from bonsai import tool

    from ..core.ifc.read.georeference import to_map

    try:
        handle, moved = tool.Project.get_link_empty_handle(link), tool.Ifc.get().by_id(link.ifc_definition_id)[1]
    except RuntimeError:  # undo has taken the reference back
        return None
    found = ModelLink(Path(tool.Ifc.resolve_uri(link.filepath)), is_visible=bool(handle and handle.visible_get()))
    if not moved:
        return found
    from_scene = (np.eye(4) if (mapped := to_map(model())) is None else mapped) @ np.linalg.inv(scene_frame())
    shift = np.linalg.solve(from_scene, np.array(moved.split(","), float).reshape(4, 4) @ from_scene)
    return found._replace(shift=tuple(shift.ravel().tolist()))


def bodies(element_ids: Collection[int]) -> Iterator[tuple[int, Object]]:
    """Yield the elements whose object shows their whole body, with its openings cut."""
    from bonsai import tool

    opened = tool.Ifc.get()
    most_openings = getattr(getattr(bpy.context.scene, "BIMProjectProperties", None), "void_limit", _VOID_LIMIT)
    for id_ in element_ids:
        obj = tool.Ifc.get_object(element := opened.by_id(id_))
        if obj is None or obj.type != "MESH" or obj.modifiers or obj.mode != "OBJECT":
            continue
        shown, state = tool.Geometry.get_active_representation(obj), obj.data.BIMMeshProperties
        is_body = getattr(shown, "RepresentationIdentifier", None) in ("Body", "Facetation")
        is_solid = is_body and getattr(shown.ContextOfItems, "TargetView", "MODEL_VIEW") == "MODEL_VIEW"
        is_whole = state.has_openings_applied and len(getattr(element, "HasOpenings", ())) <= most_openings
        if is_solid and is_whole and not state.is_native and state.subshape_type == "-":
            yield id_, obj


def edit(operator: Operator, context: Context, write: Callable[[], object]) -> None:
    from bonsai.bim.ifc import IfcStore

    def execute(_: Context) -> set[str]:
        write()
        return {"FINISHED"}

    operator._execute = execute  # type: ignore[attr-defined]
    IfcStore.execute_ifc_operator(operator, context)
