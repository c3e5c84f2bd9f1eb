"""All that this add-on knows of Bonsai. It is imported only inside functions, as it may be enabled after us."""

from collections.abc import Callable, Hashable

import bpy
from bpy.types import Context, Object, Operator

from ..core.ifc.raw import Model

OBJECT_TAB, FACILITY_TAB = "BIM_PT_tab_object_metadata", "BIM_PT_tab_operations"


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


def edit(operator: Operator, context: Context, write: Callable[[], object]) -> None:
    from bonsai.bim.ifc import IfcStore

    def execute(_: Context) -> set[str]:
        write()
        return {"FINISHED"}

    operator._execute = execute  # type: ignore[attr-defined]
    IfcStore.execute_ifc_operator(operator, context)
