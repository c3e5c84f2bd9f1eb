"""The findings, with most at stake first. Housekeeping is listed apart."""

from bpy.types import Context, UILayout

from ..core.display.findings import extent_text, finding_name
from ..core.method.findings.finding import FindingKind, kind_title
from ..core.method.findings.grouping import FindingGroup
from ..core.method.lives.design_lives import building_life
from ..core.support.wording import counted, years_text
from ..scene.awaited import FINDING_AREAS
from ..scene.snapshot import Snapshot
from .browsing import browsing
from .lists import ListRow, calling, scrolling
from .widgets import button, draw_progress, paragraph, section

_ICONS = {
    FindingKind.NO_DATA: "QUESTION",
    FindingKind.DOUBTFUL_DATA: "QUESTION",
    FindingKind.OVERDUE: "TIME",
    FindingKind.DUE_UNLESS_REPLACED: "TIME",
}


def draw_findings(layout: UILayout, context: Context, latest: Snapshot) -> None:
    # Until the sizes are measured, every element counts the same.
    state, ranked = browsing(), latest.findings(FINDING_AREAS.ask(latest) or ())
    if not latest.keep("building life", lambda: building_life(latest.inventory)):
        paragraph(layout, "The structure is checked once the building has a design life.", icon="INFO")
    groups = [group for group in ranked if _is_listed(group, state.finding_kind)]
    row = layout.row()
    row.prop(state, "finding_kind", text="")
    row.label(text=counted(len(groups), "finding") if groups else "None")
    _draw_list(layout, latest, "findings", groups, (id(ranked), state.finding_kind))
    if not draw_progress(layout, "search_embedded"):
        button(layout, "search_embedded", icon="VIEWZOOM")
        if latest.is_search_stale():
            paragraph(layout, "The model has changed since the last search.", icon="ERROR")
    button(layout, "export_bcf", icon="EXPORT")
    chores = [group for group in ranked if group.is_housekeeping and group.first.note is None]
    if chores and (body := section(layout, "housekeeping", f"Doubts about the Data ({len(chores):,})")):
        _draw_list(body, latest, "housekeeping", chores, id(ranked))


def _name(latest: Snapshot, group: FindingGroup) -> str:
    return finding_name(latest.assessments[group.model].inventory, group)


def _draw_list(layout: UILayout, latest: Snapshot, name: str, groups: list[FindingGroup], version: object) -> None:
    def row(group: FindingGroup) -> ListRow:
        icon, show = _ICONS.get(group.first.kind, "ERROR"), calling("show_finding", finding=group.key)
        return ListRow(group.key, _name(latest, group), f"{len(group.findings):,}", icon, show)

    if (at := scrolling(layout, name, latest.keep((name, "rows", version), lambda: [*map(row, groups)]))) is not None:
        _draw_group(layout.box(), latest, groups[at])


def _is_listed(group: FindingGroup, wanted: str) -> bool:
    if group.first.note is not None:
        return wanted == "accepted"
    return not group.is_housekeeping and wanted in ("open", group.first.kind)


def _draw_group(box: UILayout, latest: Snapshot, group: FindingGroup) -> None:
    finding, split = group.first, box.split(factor=0.7, align=True)
    split.label(text=kind_title(finding.kind))
    verb, text = ("accept_finding", "Accept") if finding.note is None else ("reopen_finding", "Reopen")
    if group.model:
        split.label(text="Linked", icon="LINKED")
    else:
        button(split, verb, text=text).finding = group.key
    where = f", in {latest.links.models[group.model - 1].path.name}" if group.model else ""
    paragraph(box, f"{_name(latest, group)} ({extent_text(group)}){where}", inset=12)
    paragraph(box, finding.message, inset=12)
    if finding.note is not None:
        paragraph(box, f"Accepted: {finding.note}", inset=12)
    elif not group.is_housekeeping:
        advice = latest.advisers[group.model].advise(finding)
        paragraph(box, advice.message, icon="LIGHT", inset=12)
        for product in advice.products:
            row = box.row(align=True)
            paragraph(row, f"{product.component}, {years_text(product.years)}", inset=40)
            if not group.model:
                trial = button(row, "try_product", text="", icon="ARROW_LEFTRIGHT")
                trial.finding, trial.row = group.key, product.source
