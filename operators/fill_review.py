"""The review list of Fill from Library: the choice of libraries, and a row for each proposal."""

from collections import Counter
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, IntProperty, StringProperty
from bpy.types import Context, Operator, PropertyGroup, UILayout, UIList

from ..core.display.explanation import content_text
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Inventory
from ..core.support.messages import Refusal
from ..core.support.wording import counted, sentence
from ..scene import objects, snapshot
from ..scene.choices import held
from ..scene.text import paragraph
from .base import FINISHED, Outcome

if TYPE_CHECKING:
    from ..core.library.proposals import Proposal
    from ..core.library.records import Library, Match

WIDTH = 900
_proposals: "list[Proposal]" = []
_libraries: "dict[str, Library]" = {}  # read once for each review


def review() -> Any:
    return bpy.context.window_manager.service_life_fill  # type: ignore[attr-defined]


def start(inventory: Inventory) -> None:
    from ..core.library.catalogue import DEFAULT_ORDER, load_library
    from ..core.library.project import library_names

    state, chosen = review(), library_names(inventory)
    state.libraries.clear()
    _libraries.clear()
    for name in dict.fromkeys((*chosen, *DEFAULT_ORDER)):
        entry = state.libraries.add()
        entry.name, entry.is_ticked = name, name in chosen
        try:
            _libraries[name] = load_library(name)
        except Refusal as refusal:
            entry.problem = str(refusal)
    _propose()


def chosen_names() -> tuple[str, ...]:
    return tuple(entry.name for entry in review().libraries if entry.is_ticked)


def choices() -> "list[tuple[Proposal, Match]]":
    return [
        (each, each.matches[int(row.match)]) for each, row in zip(_proposals, review().rows, strict=True) if row.use
    ]


def _propose() -> None:
    from ..core.library.proposals import propose

    state, libraries = review(), [_libraries[name] for name in chosen_names() if name in _libraries]
    before = {proposal.key: row.use for proposal, row in zip(_proposals, state.rows, strict=False)}
    _proposals[:] = propose(snapshot.current().inventory, libraries)
    state.rows.clear()
    for position, proposal in enumerate(_proposals):
        row = state.rows.add()
        row.name, row.position, row.use = proposal.label, position, before.get(proposal.key, True)
    state.active = -1


def finish() -> None:
    review().rows.clear()
    _proposals.clear()


def _set_use(self: Any, value: bool) -> None:
    self.is_ticked = value
    _propose()


def _match_items(self: Any, context: Context | None) -> list[Any]:
    matches = _proposals[self.position].matches if self.position < len(_proposals) else ()
    return held(*((str(at), f"{_life(match)}:  {match.row.source}", match.because) for at, match in enumerate(matches)))


def _life(match: "Match") -> str:
    return content_text(keys.REFERENCE_LIFE, match.row.life)


def _confidence(match: "Match") -> str:
    return "High" if match.confidence >= 0.75 else "Medium" if match.confidence >= 0.5 else "Low"


def _row_clicked(self: Any, context: Context) -> None:
    if 0 <= self.active < len(_proposals):
        objects.select(context, snapshot.current(), _proposals[self.active].element_ids)


class ServiceLifeFillLibrary(PropertyGroup):
    is_ticked: BoolProperty()
    use: BoolProperty(
        name="Use", description="Take lives from this library", get=lambda self: self.is_ticked, set=_set_use
    )
    problem: StringProperty()


class ServiceLifeFillRow(PropertyGroup):
    position: IntProperty()
    use: BoolProperty(name="Apply", description="Untick to leave these elements with no life")
    match: EnumProperty(name="Life", description="The proposed life, and the other candidates", items=_match_items)


class ServiceLifeFill(PropertyGroup):
    libraries: CollectionProperty(type=ServiceLifeFillLibrary)
    rows: CollectionProperty(type=ServiceLifeFillRow)
    active: IntProperty(name="Select these elements", update=_row_clicked)


class SERVICE_LIFE_OT_prefer_library(Operator):
    """Try this library before the one to its left"""

    bl_idname = "service_life.prefer_library"
    bl_label = "Prefer Library"
    bl_options = {"INTERNAL"}

    position: IntProperty(min=1)

    def execute(self, context: Context) -> Outcome:
        review().libraries.move(self.position, self.position - 1)
        _propose()
        return FINISHED


def _columns(layout: UILayout) -> list[UILayout]:
    cells = []
    for share in (0.36, 0.09, 0.86):
        layout = layout.split(factor=share)
        cells.append(layout.row(align=True))
    return [*cells, layout.row(align=True)]


class SERVICE_LIFE_UL_proposals(UIList):
    def draw_item(  # type: ignore[override]
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, active: Any, active_name: str
    ) -> None:
        proposal = _proposals[item.position]
        name, count, life, confidence = _columns(layout)
        name.prop(item, "use", text="")
        name.label(text=proposal.label, translate=False)
        count.alignment = "RIGHT"
        count.label(text=f"{len(proposal.element_ids):,}")
        life.active = confidence.active = item.use
        life.prop(item, "match", text="", translate=False)
        confidence.label(text=_confidence(proposal.matches[int(item.match)]))


def draw(layout: UILayout) -> None:
    state = review()
    layout.label(text="Libraries, first choice first:")
    flow = layout.grid_flow(row_major=True, columns=4, even_columns=True)
    for position, entry in enumerate(state.libraries):
        library, row = _libraries.get(entry.name), flow.row(align=True)
        if position:
            row.operator(SERVICE_LIFE_OT_prefer_library.bl_idname, text="", icon="TRIA_LEFT").position = position
        label = f"{library.name} ({library.country or 'office'})" if library else "Unreadable"
        row.prop(entry, "use", text=label, translate=False)
    for entry in state.libraries:
        if entry.problem:
            paragraph(layout, sentence(entry.problem), WIDTH - 20, icon="ERROR")
    if not _proposals:
        layout.label(text="These libraries have no life for anything that lacks one.", icon="INFO")
        layout.label(text="To change a life, select its elements and click the magnifier beside Reference life.")
        return
    layout.separator()
    for cell, heading in zip(
        _columns(layout), ("  Type, material or group", "Count", "Life and source", "Match"), strict=True
    ):
        cell.label(text=heading)
    layout.template_list(SERVICE_LIFE_UL_proposals.__name__, "", state, "rows", state, "active", rows=14)
    if 0 <= state.active < len(_proposals):
        match = _proposals[state.active].matches[int(state.rows[state.active].match)]
        paragraph(
            layout, f"{match.row.source}. Matched by: {match.because}. {match.row.remark}", WIDTH - 20, icon="INFO"
        )
    else:
        layout.label(text="Click a row to select its elements and see why it matched.", icon="INFO")
    _draw_outcome(layout)


def _draw_outcome(layout: UILayout) -> None:
    chosen = choices()
    remarks = Counter((match.row.library, match.row.remark) for _, match in chosen if match.row.remark)
    for (library, remark), count in remarks.most_common(1):
        if count > 1:
            paragraph(layout, f"Of {count} lives from {library}: {remark}", WIDTH - 20, icon="ERROR")
    reached = {id_ for proposal, _ in chosen for id_ in proposal.element_ids}
    said = f"{counted(len(reached), 'element')} will get a life. No life that is there is changed."
    if (latest := snapshot.peek()) and any(not reached.issuperset(ids) for _, ids in latest.coverage().gaps):
        said += " Coverage will list those that are left."
    layout.label(text=said)


window_state = {"service_life_fill": ServiceLifeFill}
