"""All that this add-on knows of Bonsai. It is imported only inside functions, as it may be enabled after us."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator
from typing import TYPE_CHECKING

import bpy
from bpy.types import Context, Object, Operator

from ..core.ifc.raw import Model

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


def meshes(model: Model, *, in_one_frame: bool) -> MeshSource:
    from .bonsai_meshes import BonsaiMeshes

    return BonsaiMeshes(model, in_one_frame=in_one_frame)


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
        is_whole = state.has_openings_applied and len(element.HasOpenings) <= most_openings
        if is_solid and is_whole and not state.is_native and state.subshape_type == "-":
            yield id_, obj


def edit(operator: Operator, context: Context, write: Callable[[], object]) -> None:
    from bonsai.bim.ifc import IfcStore

    def execute(_: Context) -> set[str]:
        write()
        return {"FINISHED"}

    operator._execute = execute  # type: ignore[attr-defined]
    IfcStore.execute_ifc_operator(operator, context)
