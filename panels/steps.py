"""The next useful step, which stands at the top of the sidebar."""

from typing import NamedTuple

import bpy
from bpy.types import Context, UILayout

from ..core.method.inputs import keys
from ..core.method.inputs.impacts import COST
from ..core.method.inputs.weather import stored_weather
from ..scene import sync
from ..scene.snapshot import Snapshot
from .widgets import button, draw_progress, paragraph


class Step(NamedTuple):
    verb: str
    icon: str
    why: str


_FILL = Step("fill_from_library", "ASSET_MANAGER", "Start by giving the model lives and carbon.")
_DESCRIBE = Step("describe_building", "HOME", "Next, say how old the building is and where it stands.")
_WEATHER = Step("weather", "FILE_REFRESH", "The model or the site has changed since the weather was worked out.")
_SURVEY = Step("export_survey", "EXPORT", "Some parts are due unless they have been replaced. A survey settles that.")
_PRICES = Step("enter_prices", "GREASEPENCIL", "With prices, the report says what the work costs.")
_REPORT = Step("save_report", "FILE_TEXT", "")


def next_step(latest: Snapshot) -> Step:
    weather = latest.keep("weather", lambda: stored_weather(latest.inventory))
    step = latest.keep("next step", lambda: _by_the_data(latest))
    return _WEATHER if weather and step not in (_FILL, _DESCRIBE) and latest.is_weather_stale(weather) else step


def _by_the_data(latest: Snapshot) -> Step:
    """A first report comes before the work that improves it. Making one searches the solids, which leaves a mark."""
    inventory, coverage, results = latest.inventory, latest.coverage(), latest.assessment.in_scope.values()
    if not coverage.known or (2 * coverage.known < coverage.total and not inventory.setting(keys.COMPLETION_DATE)):
        return _FILL
    if not inventory.setting(keys.COMPLETION_DATE) and coverage.dated < coverage.known:
        return _DESCRIBE
    if not latest.search:
        return _REPORT
    if any(each.is_due_unless_replaced for each in results) and not any(each.condition for each in results):
        return _SURVEY
    rates = (
        value.content
        for stated in inventory.values.values()
        for key, value in stated.items()
        if keys.split(key)[0] in (keys.IMPACTS, keys.FOREIGN_IMPACTS)
    )
    return _REPORT if any(each.indicator == COST for impacts in rates for each in impacts) else _PRICES


def draw_next_step(layout: UILayout, context: Context, latest: Snapshot) -> None:
    step = next_step(latest)
    if step.why:
        paragraph(layout, step.why, icon="ERROR" if step is _WEATHER else "NONE")
    if not any(draw_progress(layout, verb) for verb in (step.verb, _DESCRIBE.verb)):
        row = layout.row()
        row.scale_y = 1.4
        button(row, step.verb, icon=step.icon)
    if option := sync.shown_option():
        row = layout.box().row()
        paragraph(row, f"Showing the option: {option}", icon="HIDE_OFF", inset=40)
        button(row, "show_option", text="", icon="X", emboss=False).option = ""
    for problem in latest.links.problems:
        paragraph(layout, problem, icon="ERROR")


def offer(layout: UILayout, latest: Snapshot, verb: str, **options: object) -> None:
    """Draw a button in its own panel, unless it stands at the top of the sidebar just now."""
    if (bpy.context.region.type != "UI" or next_step(latest).verb != verb) and not draw_progress(layout, verb):
        button(layout, verb, **options)
