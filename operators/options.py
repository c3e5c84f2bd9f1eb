"""Look at an option, adopt or remove it, and keep a suggested swap as one."""

from typing import Any

from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.support.messages import Message
from ..core.support.text import name_key
from ..scene import sync
from ..scene.snapshot import Snapshot
from .base import FINISHED, ONCE, ModelOperator, Outcome


class _OptionOperator(ModelOperator):
    option: StringProperty(name="Option", description="Its name", options=ONCE)


class SERVICE_LIFE_OT_show_option(_OptionOperator):
    """Colour the building as this option would make it, or again as it is designed"""

    bl_idname = "service_life.show_option"
    bl_label = "Show Option"
    bl_options: set[Any] = set()

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.actions.options import find_option

        is_over = not self.option or name_key(self.option) == name_key(sync.shown_option())
        sync.show_option(latest, None if is_over else find_option(latest.inventory, self.option))
        return FINISHED


class SERVICE_LIFE_OT_adopt_option(_OptionOperator):
    """Apply this option to the model"""

    bl_idname = "service_life.adopt_option"
    bl_label = "Adopt Option"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(
            context,
            latest,
            core.adopt_option(latest.inventory, self.option),
            Message("option-adopted", name=self.option),
        )


class SERVICE_LIFE_OT_remove_option(_OptionOperator):
    """Take this option off the list"""

    bl_idname = "service_life.remove_option"
    bl_label = "Remove Option"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(context, latest, core.remove_option(latest.inventory, self.option), Message("removed"))


class SERVICE_LIFE_OT_keep_swap(ModelOperator):
    """Keep this swap as an option"""

    bl_idname = "service_life.keep_swap"
    bl_label = "Keep as an Option"

    part: StringProperty(name="Part", description="The name of the part that would be swapped", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        swaps = core.suggest_swaps(latest.plan, latest.libraries)
        if (swap := next((each for each in swaps if name_key(each.part) == name_key(self.part)), None)) is None:
            raise core.Refusal("no-such-part", part=self.part, options="; ".join(each.part for each in swaps))
        kept = core.keep_option(latest.inventory, swap.name, core.swap_change(latest.inventory, swap))
        return self.apply(context, latest, kept, Message("option-kept", name=swap.name))
