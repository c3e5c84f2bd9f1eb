"""Where an edit goes: to the selection, to what the selection belongs to, or to one named subject."""

from typing import Any

from bpy.props import EnumProperty, IntProperty, StringProperty
from bpy.types import Context

from ..core.actions.aiming import aim, elements_reached
from ..core.actions.parts import part_names
from ..core.method.inputs.factors import OUTDOOR
from ..core.method.inputs.inventory import PLACES, Inventory, Kind
from ..core.method.inputs.naming import plain_name
from ..core.support.messages import Refusal
from ..core.support.wording import counted
from ..scene import objects, snapshot
from ..scene.choices import TARGET_NOUNS, TARGETS
from ..scene.snapshot import Snapshot
from .base import ONCE, UNSEEN, selection
from .retyping import FormOperator

_ROOMS = (Kind.SPACE, Kind.ZONE)


class AimedOperator(FormOperator):
    target: EnumProperty(name="Target", items=TARGETS, default="OCCURRENCE", options=ONCE)
    subject_id: IntProperty(
        name="Subject", description="The STEP id of one subject to edit, in place of the selection", options=UNSEEN
    )

    def aimed(self, context: Context, latest: Snapshot, usual: tuple[Kind, ...] = ()) -> list[int]:
        """With no target given, a field that elements cannot hold goes to the first of the `usual` kinds."""
        if self.subject_id:
            if self.subject_id not in latest.inventory.subjects:
                raise Refusal("not-a-subject", id=self.subject_id)
            if latest.inventory.subjects[self.subject_id].kind in _ROOMS:
                latest.locate_rooms()
            return [self.subject_id]
        kind = Kind[self.target]
        if usual and kind not in usual and not self.properties.is_property_set("target"):
            kind = usual[0]
        if kind in _ROOMS:
            latest.locate_rooms()
        found = aim(latest.inventory, objects.selected_ids(context, latest), kind)
        if not found:
            selection(context, latest)
            raise Refusal("nothing-to-aim-at", kind=TARGET_NOUNS[kind])
        return found


def parts_of_aimed(operator: Any, context: Context, typed: str = "") -> list[str]:
    """List the parts of the subjects that an operator's properties aim at."""
    if (latest := snapshot.peek()) is None:
        return []
    selected = [operator.subject_id] if operator.subject_id else objects.selected_ids(context, latest)
    subject_ids = tuple(aim(latest.inventory, selected, Kind[operator.target]) or selected)

    def names() -> list[str]:
        return list(dict.fromkeys(name for each in part_names(latest.inventory, subject_ids).values() for name in each))

    return latest.keep(("part names", subject_ids), names)


class PartOperator(AimedOperator):
    """An edit that can be aimed at one layer."""

    part: StringProperty(
        name="Part", description="The name of one layer or constituent. Empty for the whole", options=ONCE,
        search=parts_of_aimed, search_options={"SUGGESTION"},
    )  # fmt: skip

    def draw_part(self, context: Context) -> None:
        if self.part or len(parts_of_aimed(self, context)) > 1:
            self.layout.prop(self, "part", placeholder="The whole element", icon="VIEWZOOM")


def subjects_text(inventory: Inventory, subject_ids: list[int], part: str = "") -> str:
    """Name the subjects, as in `3 types`, `site Default` or `the Paint of 12 elements`."""
    first = inventory.subjects[subject_ids[0]]
    noun = TARGET_NOUNS[first.kind]
    is_exported = ":" in first.label and first.kind is Kind.OCCURRENCE
    one = plain_name(inventory, first.id) if is_exported else f"{noun} {first.label}"
    whole = counted(len(subject_ids), noun) if len(subject_ids) > 1 else one
    return f"the {part.strip()} of {whole}" if part.strip() else whole


def reach_text(latest: Snapshot, subject_ids: list[int], key: str) -> str:
    reached = elements_reached(latest.inventory, subject_ids)
    if key == OUTDOOR.grade_key and latest.inventory.subjects[subject_ids[0]].kind in PLACES:
        results = latest.assessment.results
        return counted(sum(results[id_].estimate.exposure.is_exposed for id_ in reached), "Exposed Element")
    return counted(len(reached), "Element")
