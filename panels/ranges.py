"""The range of the active element's life, and what causes it."""

from bpy.types import UILayout

from ..core.display.plots import spread_plot
from ..core.display.ranges import driver_lines, range_lines
from ..core.support.wording import years_text
from ..scene.snapshot import Snapshot
from ..scene.view import years_ahead
from . import icons
from .widgets import draw_plot, pair, paragraph

_HORIZON = 10  # years, while the slider is at the present


def draw_range(layout: UILayout, latest: Snapshot, element_id: int) -> None:
    result = latest.assessment.results[element_id]
    spread, likely = result.estimate.spread, result.estimated_life
    picture = icons.plot((spread, likely), lambda: spread_plot(spread, likely))
    draw_plot(layout, picture, years_text(spread.lowest), years_text(spread.highest))
    year, column = latest.assessment.as_of.year + (years_ahead() or _HORIZON), layout.column(align=True)
    for line in latest.keep(("range", element_id, year), lambda: range_lines(latest.assessment, element_id, year)):
        pair(column, line.label, line.figure)
    if result.is_by_condition:
        paragraph(layout, "The years left and the chance of failure go by its inspection.", icon="INFO")
    box = layout.box().column(align=True)
    paragraph(box, "The spread comes from", icon="LIGHT", inset=12)
    for line in driver_lines(spread):
        pair(box, line.label, line.figure, inset=12)
