"""The options beside the design, and the swaps that would save most carbon."""

from typing import TYPE_CHECKING

from bpy.types import UILayout

from ..core.actions.options import option_names
from ..core.display.carbon import mass_text
from ..core.display.options import comparison_notes, option_rows
from ..core.display.plots import SIDE_COLOURS, running_plot
from ..core.method.inputs.impacts import COST
from ..scene import sync
from ..scene.awaited import OPTIONS
from ..scene.plan_view import plan_view
from ..scene.snapshot import Snapshot
from . import icons
from .widgets import ask, button, draw_plot, pair, paragraph

if TYPE_CHECKING:
    from ..core.method.plan.options import OptionComparison


def draw_options(layout: UILayout, latest: Snapshot) -> None:
    if (found := ask(layout, latest, OPTIONS, "Comparing...")) is None:
        return
    (comparison, swaps) = found
    names = latest.keep("option names", lambda: option_names(latest.inventory))
    if comparison:
        _draw_comparison(layout, comparison)
        for name in names[len(comparison.sides) - 1 :]:
            _draw_heading(layout.box(), name, 0, is_option=True)
    else:
        paragraph(layout, "Select a part and press What If to try another product. Keep it, and it is compared here.")
    if swaps := [each for each in swaps if each.name not in names]:
        layout.label(text="Swaps that save most carbon:")
    for swap in swaps:
        row = layout.row(align=True)
        paragraph(row, f"{swap.name} saves {mass_text(swap.saving)}.", inset=24)
        button(row, "keep_swap", text="", icon="ADD").part = swap.part


def _draw_comparison(layout: UILayout, comparison: "OptionComparison") -> None:
    rows, years = option_rows(comparison), comparison.study.years
    for at, side in enumerate(comparison.sides):
        box = layout.box().column(align=True)
        _draw_heading(box, side.name, icons.swatch(SIDE_COLOURS[at]), is_option=bool(at))
        for row in (each for each in rows if each.cells[at] and set(each.cells) - {"", "Unknown"}):
            pair(
                box,
                row.label.partition(",")[0],
                row.cells[at],
                inset=12,
                icon="CHECKMARK" if row.best == at else "BLANK1",
            )
    layout.row().prop(plan_view(), "measure", expand=True)
    running = (each.cost if plan_view().measure == COST else each.carbon for each in comparison.sides)
    if any(series := tuple(() if each is None else tuple(each.tolist()) for each in running)):
        draw_plot(layout, icons.plot(series, lambda: running_plot(series)), str(years[0]), str(years[-1]))
    paragraph(layout, " ".join(comparison_notes(comparison)))


def _draw_heading(box: UILayout, name: str, swatch: int, is_option: bool) -> None:
    row = box.row(align=True)
    row.label(text="", icon_value=swatch)
    paragraph(row, name, inset=100)
    if is_option:
        button(row, "show_option", text="", icon="HIDE_OFF", depress=sync.shown_option() == name).option = name
        button(row, "adopt_option", text="", icon="CHECKMARK").option = name
        button(row, "remove_option", text="", icon="X").option = name
