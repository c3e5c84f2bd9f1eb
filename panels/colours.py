"""Colour by, the legend, the year and seeing inside."""

from typing import Any

from bpy.types import Context, UILayout

from ..core.display.colouring import Focus, Legend
from ..core.display.modes import MODES
from ..scene import sync
from ..scene.snapshot import Snapshot
from ..scene.view import view_settings
from . import icons
from .widgets import button, draw_waiting, pair, paragraph, section


def draw_colours(layout: UILayout, context: Context, latest: Snapshot) -> None:
    settings, row = view_settings(), layout.row(align=True)
    row.prop(settings, "show_colours", text="" if settings.show_colours else None, toggle=True, icon="COLOR")
    if not settings.show_colours:
        return
    row.prop(settings, "colour_by", text="")
    if sync.lacks_plan(latest):
        draw_waiting(layout, "Working out the plan...")
    if sync.state.look is None or sync.lacks_plan(latest):
        return
    mode = MODES[settings.colour_by]
    if mode.ages:
        slider = layout.row()
        slider.enabled = not settings.follow_timeline
        slider.prop(settings, "years_ahead", text=f"In {settings.year}, years ahead", slider=True)
    _draw_xray(layout, settings, sync.state.look.view.focus, mode.ages)
    if body := section(layout, "inside", "Legend and View"):
        _draw_legend(body, sync.state.look.legend)
        if not mode.classes:
            button(body, "set_bands", icon="PREFERENCES")
        if mode.ages:
            _draw_ageing(body.column(align=True), settings, mode.can_replace)
        _draw_inside(body, settings)
        row = body.row(align=True)
        button(row, "save_picture", icon="IMAGE_DATA")
        button(row, "refresh", text="", icon="FILE_REFRESH")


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


def _draw_ageing(column: UILayout, settings: Any, can_replace: bool) -> None:
    if can_replace:
        column.prop(settings, "follow_programme")
        if not settings.follow_programme:
            column.prop(settings, "with_replacements")
    column.prop(settings, "follow_timeline")


def _draw_xray(layout: UILayout, settings: Any, focus: Focus | None, ages: bool) -> None:
    if focus:
        row = layout.box().row()
        paragraph(row, focus.label, icon="XRAY", inset=40)
        button(row, "show_everything", text="", icon="X", emboss=False)
        return
    split = layout.split(factor=0.36 if settings.use_below else 1, align=True)
    button(
        split,
        "xray",
        text="X-Ray" if settings.use_below else "X-Ray What Is Short-Lived",
        icon="XRAY",
        depress=settings.use_below,
    )
    if settings.use_below:
        split.prop(settings, "below", text="Years left under" if ages else "Lasts less than")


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
