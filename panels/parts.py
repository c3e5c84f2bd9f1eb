"""The parts of the selected element: each layer's role, life and due year, and what can be set on it alone."""

from bpy.types import UILayout

from ..core.display.explanation import estimate_text, residual_text
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Kind, Layer
from ..core.method.lives.build_up import layers_from_outside
from ..core.method.lives.results import PartResult
from ..core.method.numbers.years import calendar_year
from ..scene.snapshot import Snapshot
from .browsing import browsing
from .rates import draw_adding
from .widgets import Aim, button, factor_table, pair, paragraph, value_row


def draw_parts(layout: UILayout, latest: Snapshot, element_id: int, aimed: Aim) -> None:
    build_up, result = latest.inventory.elements[element_id].build_up, latest.assessment.results[element_id]
    has_faces = build_up.is_layered and len(build_up.layers) > 1
    if result.parts[0].part.layer is None:
        paragraph(layout, "It has one life as a whole, until you set something on a part.")
    if has_faces:
        layout.label(text="Outer face first", icon="SORT_ASC")
    for layer in layers_from_outside(latest.inventory, element_id):
        box, name = layout.box().column(align=True), layer.names[0]
        row, is_edited = box.row(align=True), browsing().part == name and not layer.is_air
        paragraph(row, f"{name}{f', {layer.thickness * 1000:.3g} mm' if layer.thickness else ''}", inset=34)
        if not layer.is_air:
            button(row, "browse_part", text="", icon="GREASEPENCIL", depress=is_edited).part = name
        if not layer.is_air and (of_part := result.named(name)):
            _draw_result(box, of_part)
        if is_edited:
            _draw_editing(box.column(), latest, layer, aimed._replace(part=name))
    if has_faces and aimed.subject_ids:
        value_row(layout, latest, aimed, keys.OUTER_FACE, "(Last)" if result.estimate.is_turned else "(First)")


def _draw_result(box: UILayout, result: PartResult) -> None:
    part = result.part
    pair(
        box,
        part.role.label,
        f"every {estimate_text(result)}" if part.is_upkeep and part.life else estimate_text(result),
        inset=12,
    )
    if not part.is_reachable:
        paragraph(box, "It cannot be reached", icon="INFO", inset=12)
    elif result.due and result.residual_life is not None:
        pair(
            box,
            "Due",
            str(calendar_year(result.due)) if result.residual_life >= 0 else residual_text(result).removeprefix("Due "),
            inset=12,
        )


def _draw_editing(column: UILayout, latest: Snapshot, layer: Layer, aimed: Aim) -> None:
    if layer.material_id is not None:
        material = Aim((layer.material_id,), Kind.MATERIAL)
        column.separator()
        column.label(text="Wherever this material is", icon="MATERIAL")
        if row := value_row(column, latest, material, keys.REFERENCE_LIFE):
            material.point(button(row, "pick_from_library", text="", icon="VIEWZOOM"))
        value_row(column, latest, material, keys.ROLE)
        draw_adding(column, material)
    if not aimed.subject_ids or aimed.kind not in (Kind.OCCURRENCE, Kind.TYPE):
        return
    column.separator()
    column.label(
        text="Only in these elements" if aimed.kind is Kind.OCCURRENCE else "Only in these types", icon="OBJECT_DATA"
    )
    for key in (keys.REFERENCE_LIFE, keys.INSTALLATION_DATE, keys.ROLE):
        value_row(column, latest, aimed, key)
    draw_adding(column, aimed)
    if aimed.kind is Kind.OCCURRENCE:
        row = column.row(align=True)
        aimed.point(button(row, "record_inspection", text="Inspect", icon="VIEWZOOM"))
        aimed.point(button(row, "mark_replaced", text="Replaced", icon="FILE_REFRESH"))
    factor_table(column, latest, aimed)
