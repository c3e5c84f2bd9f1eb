"""Verbs for the whole model that take no input."""

from bpy.types import Context

from .. import core
from ..core.support.messages import Message
from ..scene.snapshot import Snapshot
from .base import ModelOperator, Outcome


class SERVICE_LIFE_OT_write_estimates(ModelOperator):
    """Put each estimated life on its element, in Pset_ServiceLife, for other tools to see"""

    bl_idname = "service_life.write_estimates"
    bl_label = "Write Estimates"
    reads_afresh = True

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        change = core.write_estimates(latest.assessment)
        written = sum(edit.value is not None for edit in change.edits)
        return self.apply(context, latest, change, Message("estimates-written", count=written))


class SERVICE_LIFE_OT_clear_estimates(ModelOperator):
    """Remove the estimates that this add-on wrote. Lives, factors and grades stay"""

    bl_idname = "service_life.clear_estimates"
    bl_label = "Clear Estimates"
    reads_afresh = True

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        change = core.clear_estimates(latest.inventory)
        return self.apply(context, latest, change, Message("estimates-cleared", count=len(change.edits)))


class SERVICE_LIFE_OT_adopt_values(ModelOperator):
    """Copy the lives and dates that other tools wrote into the standard's form. The originals stay"""

    bl_idname = "service_life.adopt_values"
    bl_label = "Adopt Values"
    reads_afresh = True

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        change = core.adopt_values(latest.inventory)
        return self.apply(context, latest, change, Message("values-adopted", count=len(change.edits)))
