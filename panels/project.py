"""The building: what was said of it, its libraries and matches, its weather and rooms, settings and exchange."""

from bpy.types import Context, UILayout

from ..core.actions.storage import stored_values
from ..core.display.places import description, place_children, place_rows
from ..core.display.real_lives import real_lives
from ..core.fields.table import DEFAULT_PREFIX
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Kind
from ..core.method.lives.design_lives import CATEGORY_LIVES
from ..core.support.wording import counted
from ..scene import sync
from ..scene.snapshot import Snapshot
from .browsing import browsing, toggled_places
from .matches import draw_matches
from .steps import offer
from .systems import draw_real_lives, draw_systems
from .weather import draw_weather
from .widgets import Aim, button, factor_table, pair, paragraph, section, value_row

_GAPS_SHOWN = 8
_ICONS = {
    Kind.PROJECT: "FILE",
    Kind.SITE: "WORLD",
    Kind.BUILDING: "HOME",
    Kind.STOREY: "LINENUMBERS_OFF",
    Kind.ZONE: "STICKY_UVS_LOC",
    Kind.SPACE: "MESH_CUBE",
}


def draw_project(layout: UILayout, context: Context, latest: Snapshot) -> None:
    project, coverage = Aim((latest.inventory.project_id,), Kind.PROJECT), latest.coverage()
    if said := latest.keep("described", lambda: description(latest.inventory)):
        paragraph(layout, said)
    offer(layout, latest, "describe_building", icon="HOME")
    column = layout.column(align=True)
    said = f"{coverage.known:,} of {counted(coverage.total, 'element')} have a life"
    column.progress(factor=coverage.known / max(1, coverage.total), text=said)
    offer(column, latest, "fill_from_library", icon="ASSET_MANAGER")
    if body := section(layout, "review", "Check the Matches"):
        draw_matches(body, latest)
        if sources := section(body, "coverage", "Where the Lives Come From"):
            _draw_coverage(sources, latest)
    if body := section(layout, "weather", "Weather"):
        draw_weather(body, latest)
    if body := section(layout, "places", "Grades of Rooms and Storeys"):
        _draw_places(body, latest)
    if latest.systems() and (body := section(layout, "systems", "Systems and Assets")):
        draw_systems(body, latest)
    replaced = latest.keep("real lives", lambda: real_lives(latest.assessment))
    if replaced and (body := section(layout, "real_lives", "Real Lives")):
        draw_real_lives(body, replaced)
    if body := section(layout, "settings", "Targets and Settings"):
        for key, years in CATEGORY_LIVES.values():
            value_row(body, latest, project, key, f"({years:g} years)" if years else "(None)")
        value_row(body, latest, project, keys.CONFIDENCE, "(Likely life)")
        body.separator()
        _draw_settings(body, latest, project)
    if body := section(layout, "exchange", "Import and Export"):
        _draw_sheets(body)
        _draw_exchange(body, latest)


def _draw_coverage(layout: UILayout, latest: Snapshot) -> None:
    coverage, column = latest.coverage(), layout.column(align=True)
    for origin, count in coverage.origins[:_GAPS_SHOWN]:
        pair(column, origin, f"{count:,}")
    if rest := coverage.origins[_GAPS_SHOWN:]:
        pair(column, counted(len(rest), "other source"), f"{sum(count for _, count in rest):,}")
    if not coverage.gaps:
        return
    column = layout.box().column(align=True)
    for label, ids in (("", range(coverage.total - coverage.known)), *coverage.gaps[:_GAPS_SHOWN]):
        row = column.row(align=True)
        pair(row, label or "No life yet", f"{len(ids):,}", inset=34)
        button(row, "select_unknown", text="", icon="RESTRICT_SELECT_OFF", emboss=not label).group = label
    if len(coverage.gaps) > _GAPS_SHOWN:
        paragraph(column, f"and {counted(len(coverage.gaps) - _GAPS_SHOWN, 'smaller group')}")


def _draw_places(layout: UILayout, latest: Snapshot) -> None:
    button(layout, "suggest_grades", icon="LIGHT")
    children = latest.keep("places", lambda: place_children(latest.inventory))
    column = layout.column(align=True)
    for place, depth, has_children, is_open, stated in place_rows(latest.inventory, children, toggled_places):
        row, is_edited = column.row(align=True), browsing().place_id == place.id
        _indent(row, depth)
        if has_children:
            fold = button(row, "browse_place", text="", icon="DOWNARROW_HLT" if is_open else "RIGHTARROW", emboss=False)
            fold.subject_id, fold.fold = place.id, True
        else:
            row.label(icon="BLANK1")
        row.label(text=place.label, icon=_ICONS[place.kind], translate=False)  # type: ignore[arg-type]
        button(row, "browse_place", text="", icon="GREASEPENCIL", depress=is_edited).subject_id = place.id
        if is_edited:
            sync.state.wants_rooms = place.kind in (Kind.SPACE, Kind.ZONE)
            box, aimed = column.box().column(), Aim((place.id,), place.kind)
            factor_table(box, latest, aimed)
            for key in (keys.UTILIZATION, keys.DESIGN_LIFE):
                value_row(box, latest, aimed, key, "–")
        elif stated:
            below = column.row(align=True)
            _indent(below, depth)
            below.label(icon="BLANK1")
            paragraph(below, stated, icon="DOT", inset=6 * depth + 22)


def _indent(row: UILayout, depth: int) -> None:
    for _ in range(depth):  # one wide separator would make the row as tall
        row.separator()


def _draw_settings(layout: UILayout, latest: Snapshot, project: Aim) -> None:
    defaults = {
        keys.AS_OF_DATE: "Today",
        keys.GRADE_SCALE: "0.8 to 1.2",
        keys.GRADE_SPREAD: "None",
        keys.CONDITION_SCALE: "None",
        keys.PROFILE: "ISO",
        keys.PREFIX: DEFAULT_PREFIX,
    }
    for key, default in defaults.items():
        value_row(layout, latest, project, key, f"({default})")


def _draw_sheets(layout: UILayout) -> None:
    button(layout, "import_table", text="Import Table or COBie", icon="IMPORT")
    column = layout.column(align=True)
    for verb in ("export_schedule", "export_cobie", "update_cobie"):
        button(column, verb, icon="EXPORT")


def _draw_exchange(layout: UILayout, latest: Snapshot) -> None:
    written, stale, foreign = latest.keep("exchange", lambda: _stored_counts(latest))
    column = layout.column(align=True)
    button(column, "write_estimates", icon="GREASEPENCIL")
    if written:
        button(column, "clear_estimates", icon="X")
    if stale:
        paragraph(layout, f"Out of date: {stale:,} of {counted(written, 'written estimate')}.", icon="ERROR")
    column = layout.column(align=True)
    button(column, "carry_over", text="Carry Over from Previous IFC", icon="IMPORT")
    if foreign:
        button(column, "adopt_values", text=f"Adopt {counted(foreign, 'Value')}", icon="PASTEDOWN")
    column = layout.column(align=True)
    button(column, "add_office_library", icon="FILEBROWSER")
    button(column, "save_office_library", icon="FILE_TICK")
    column = layout.column(align=True)
    button(column, "save_delivery_copy", icon="EXPORT")
    button(column, "export_ids", icon="CHECKMARK")


def _stored_counts(latest: Snapshot) -> tuple[int, int, int]:
    written = [id_ for id_, stated in latest.inventory.values.items() if keys.WRITTEN_ESTIMATE in stated]
    foreign = sum(1 for _ in stored_values(latest.inventory, foreign=True))
    return len(written), sum(map(latest.assessment.is_stale, written)), foreign
