"""Suggest grades from the names of rooms and a site preset, to review and apply."""

from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, IntProperty, StringProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from .. import core
from ..core.actions.describing import set_site
from ..core.display.explanation import content_text
from ..core.library.grade_suggestions import Suggestion, site_presets, suggest_grades
from ..core.method.inputs.factors import FACTOR_OF_GRADE
from ..core.support.messages import Message
from ..scene.choices import stable
from ..scene.snapshot import Snapshot
from .base import ONCE, UNSEEN, ModelOperator, Outcome

_PRESETS = {preset.name: preset for preset in site_presets()}
_SITE_ITEMS = stable([("none", "Leave as It Is", ""), *((p.name, p.label, p.description) for p in _PRESETS.values())])
_suggestions: list[Suggestion] = []


def _review() -> Any:
    return bpy.context.window_manager.service_life_grades  # type: ignore[attr-defined]


def _grade_text(key: str, grade: str) -> str:
    return f"{FACTOR_OF_GRADE[key].label}: {content_text(key, grade).lower()}"


class ServiceLifeGradeRow(PropertyGroup):
    use: BoolProperty(name="Apply", default=True)
    grade: StringProperty()
    because: StringProperty()


class ServiceLifeGrades(PropertyGroup):
    rows: CollectionProperty(type=ServiceLifeGradeRow)
    active: IntProperty(name="Suggestion")


class SERVICE_LIFE_UL_suggestions(UIList):
    def draw_item(  # type: ignore[override]
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, active: Any, active_name: str
    ) -> None:
        split = layout.split(factor=0.22)
        name, rest = split.row(), split.split(factor=0.3)
        name.prop(item, "use", text="")
        name.label(text=item.name, translate=False)
        rest.label(text=item.grade)
        rest.label(text=item.because)


class SERVICE_LIFE_OT_suggest_grades(ModelOperator):
    """Propose grades for wet and hard-used rooms from their names"""

    bl_idname = "service_life.suggest_grades"
    bl_label = "Suggest Grades"
    reads_afresh = True

    site: EnumProperty(name="Site", items=_SITE_ITEMS, default="none", options=ONCE)
    reviewed: BoolProperty(options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        _suggestions[:] = suggest_grades(latest.inventory)
        _review().rows.clear()
        for each in _suggestions:
            row = _review().rows.add()
            row.name = latest.inventory.subjects[each.subject_id].label
            row.grade, row.because = _grade_text(each.key, each.grade), each.because
        self.reviewed = True
        return self.ask(context, self.bl_label, "Apply", 900)

    def draw(self, context: Context) -> None:
        if _suggestions:
            self.layout.template_list(
                SERVICE_LIFE_UL_suggestions.__name__, "", _review(), "rows", _review(), "active", rows=10
            )
        else:
            self.layout.label(text="No room without a grade has a name that suggests one.", icon="INFO")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        inventory, change = latest.inventory, core.Change()
        if self.reviewed:
            rooms = [each for each, row in zip(_suggestions, _review().rows, strict=True) if row.use]
        else:
            rooms = suggest_grades(inventory)
        for each in rooms:
            change += core.set_value(inventory, [each.subject_id], each.key, each.grade, reason=each.because)
        change += set_site(inventory, self.site) if self.site in _PRESETS else core.Change()
        return self.apply(context, latest, change, Message("grades-set", count=len(change.edits)))


window_state = {"service_life_grades": ServiceLifeGrades}
