"""The weather: choosing it with a preview, and afterwards its rose and the façades."""

from bpy.types import UILayout

from ..core.display.plots import rose_plot
from ..core.display.weather import climate_text, facing, rain_on_walls
from ..core.method.inputs.weather import COMPASS, SiteWeather, stored_weather
from ..core.support.wording import sentence
from ..scene.snapshot import Snapshot
from ..scene.weather_preview import FROM_FILE, WeatherPreview, current_preview, weather_form
from . import icons
from .widgets import button, draw_plot, draw_progress, paragraph


def draw_weather(layout: UILayout, latest: Snapshot) -> None:
    if draw_progress(layout, "preview_weather"):
        return
    if preview := current_preview():
        _draw_preview(layout, preview)
    elif weather := latest.keep("weather", lambda: stored_weather(latest.inventory)):
        _draw_applied(layout, latest, weather)
    else:
        paragraph(layout, "Grade each outer part by its direction, its height and its shelter.")
        button(layout, "preview_weather", icon="FORCE_WIND")


def _draw_preview(layout: UILayout, preview: WeatherPreview) -> None:
    form = weather_form()
    for name in ("wind", *("epw",) * (form.wind == FROM_FILE), "terrain", "limits"):
        split = layout.split(factor=0.32)
        split.label(text=form.bl_rna.properties[name].name)
        split.prop(form, name, text="")
    if preview.weather and preview.graded:
        _draw_rose(layout, preview.weather)
        for note in (preview.graded.summary, *preview.graded.change.notes):
            paragraph(layout, sentence(note))
    else:
        paragraph(layout, sentence(preview.problem), icon="ERROR")
    row = layout.row()
    button(row, "cancel_weather")
    applying = row.row()
    applying.enabled = preview.graded is not None
    button(applying, "apply_weather", icon="CHECKMARK")


def _draw_applied(layout: UILayout, latest: Snapshot, weather: SiteWeather) -> None:
    _draw_rose(layout, weather)
    layout.label(text="Select what faces")
    row = layout.row(align=True)
    for key in latest.keep("directions", lambda: [each for each in COMPASS if facing(latest.inventory, each)]):
        button(row, "select_direction", text=key).direction = key
    row = layout.row(align=True)
    button(row, "preview_weather", text="Change", icon="FORCE_WIND")
    button(row, "clear_weather", text="", icon="X")


def _draw_rose(layout: UILayout, weather: SiteWeather) -> None:
    amounts = tuple(rain_on_walls(weather).values())
    draw_plot(layout, icons.plot(amounts, lambda: rose_plot(amounts, 1)), "West", "East")
    paragraph(layout, f"{climate_text(weather)} The ring is the mean.")
