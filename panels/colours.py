"""Colour by, the legend, the year and seeing inside."""

from typing import Any

from bpy.types import Context, UILayout

from ..core.display.colouring import Focus, Legend
from ..core.display.modes import MODES
from ..core.method.inputs import keys
from ..core.method.lives.design_lives import building_life
from ..scene import sync
from ..scene.snapshot import Snapshot
from ..scene.view import view_settings
from . import icons
from .project import draw_fill
from .widgets import button, draw_waiting, pair, paragraph, section


def draw_colours(layout: UILayout, context: Context, latest: Snapshot) -> None:
    settings, coverage = view_settings(), latest.coverage()
    if coverage.known < coverage.total:
        draw_fill(layout, latest)
    row = layout.row(align=True)
    row.scale_y = 1.3
    row.prop(settings, "show_colours", toggle=True, icon="COLOR")
    button(row, "refresh", text="", icon="FILE_REFRESH")
    for problem in latest.links.problems:
        paragraph(layout, problem, icon="ERROR")
    if sync.lacks_plan(latest):
        layout.prop(settings, "colour_by", text="")
        draw_waiting(layout, "Working out the plan...")
    if sync.state.look is None or sync.lacks_plan(latest):
        return
    mode, row = MODES[settings.colour_by], layout.row(align=True)
    row.prop(settings, "colour_by", text="")
    if not mode.classes:
        button(row, "set_bands", text="", icon="PREFERENCES")
    _draw_legend(layout, sync.state.look.legend)
    if mode.ages:
        _draw_year(layout, settings, mode.can_replace)
        offer_completion_date(layout, latest)
    if mode.key == "margin":
        offer_design_life(layout, latest)
    _draw_xray(layout, settings, sync.state.look.view.focus, mode.ages)
    if body := section(layout, "inside", "See Inside"):
        _draw_inside(body, settings)
    button(layout, "save_picture", icon="IMAGE_DATA")


def offer_completion_date(layout: UILayout, latest: Snapshot) -> None:
    if latest.coverage().dated < latest.coverage().known and not latest.inventory.setting(keys.COMPLETION_DATE):
        button(layout, "set_value", text="Set a Completion Date", icon="TIME").field = keys.COMPLETION_DATE


def offer_design_life(layout: UILayout, latest: Snapshot) -> None:
    if not latest.keep("building life", lambda: building_life(latest.inventory)):
        paragraph(layout, "The structure is checked once the building has a design life.")
        offer = button(layout, "set_value", text="Set a Design Life", icon="TIME")
        offer.field, offer.subject_id = keys.DESIGN_LIFE, latest.inventory.project_id


def _draw_legend(layout: UILayout, legend: Legend) -> None:
    column = layout.column(align=True)
    for position, band in enumerate(legend.bands):
        row = column.row(align=True)
        name = row.row(align=True)
        name.active = not band.is_hidden
        name.label(text="", icon_value=icons.swatch(band.colour))
        pair(name, band.label, f"{band.element_count:,}", inset=76)
        eye = "HIDE_ON" if band.is_hidden else "HIDE_OFF"
        for verb, icon in (("select_band", "RESTRICT_SELECT_OFF"), ("isolate_band", "SOLO_OFF"), ("hide_band", eye)):
            button(row, verb, text="", icon=icon, emboss=False).band = position


def _draw_year(layout: UILayout, settings: Any, can_replace: bool) -> None:
    column = layout.column(align=True)
    column.enabled = not settings.follow_timeline
    column.prop(settings, "years_ahead", slider=True)
    column.prop(settings, "year")
    column = layout.column(align=True)
    if can_replace:
        column.prop(settings, "with_replacements")
    column.prop(settings, "follow_timeline")


def _draw_xray(layout: UILayout, settings: Any, focus: Focus | None, ages: bool) -> None:
    if focus:
        row = layout.box().row()
        paragraph(row, focus.label, icon="XRAY", inset=40)
        button(row, "show_everything", text="", icon="X", emboss=False)
        return
    split = layout.split(factor=0.36, align=True)
    button(split, "xray", icon="XRAY", depress=settings.use_below)
    years = split.row(align=True)
    years.active = settings.use_below
    years.prop(settings, "below", text="Years left under" if ages else "Lasts less than")


def _draw_inside(layout: UILayout, settings: Any) -> None:
    for name in ("peel", "part", "storey", "layer"):
        split = layout.split(factor=0.36)
        split.label(text=name.title())
        split.prop(settings, name, text="", translate=False)
    split = layout.split(factor=0.36)
    split.prop(settings, "use_section")
    height = split.row()
    height.active = settings.use_section
    height.prop(settings, "section")
