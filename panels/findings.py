"""The findings, a page at a time, with most at stake first."""

from bpy.types import Context, UILayout

from ..core.method.findings.checks import FindingGroup, FindingKind, kind_title
from ..core.support.wording import counted
from ..scene.snapshot import Snapshot
from .browsing import browsing
from .colours import offer_completion_date, offer_design_life
from .widgets import button, draw_progress, paged, paragraph

_ICONS = {
    FindingKind.NO_DATA: "QUESTION",
    FindingKind.DOUBTFUL_DATA: "QUESTION",
    FindingKind.OVERDUE: "TIME",
    FindingKind.DUE_UNLESS_REPLACED: "TIME",
}


def draw_findings(layout: UILayout, context: Context, latest: Snapshot) -> None:
    state = browsing()
    offer_design_life(layout, latest)
    offer_completion_date(layout, latest)
    groups = [group for group in latest.findings() if _is_listed(group, state.finding_kind)]
    row = layout.row()
    row.prop(state, "finding_kind", text="")
    row.label(text=counted(sum(len(each.findings) for each in groups), "finding") if groups else "None")
    for group in paged(layout, "findings", groups):
        _draw_group(layout.box(), group)
    if not draw_progress(layout, "search_embedded"):
        button(layout, "search_embedded", icon="VIEWZOOM")
        if latest.is_search_stale():
            paragraph(layout, "The model has changed since the last search.", icon="ERROR")
    button(layout, "export_bcf", icon="EXPORT")


def _is_listed(group: FindingGroup, wanted: str) -> bool:
    return wanted == "accepted" if group.first.note is not None else wanted in ("open", group.first.kind)


def _draw_group(box: UILayout, group: FindingGroup) -> None:
    finding, split = group.first, box.split(factor=0.7, align=True)
    icon = _ICONS.get(finding.kind, "ERROR")
    button(split, "show_finding", text=kind_title(finding.kind), icon=icon).finding = group.key
    verb, text = ("accept_finding", "Accept") if finding.note is None else ("reopen_finding", "Reopen")
    button(split, verb, text=text).finding = group.key
    column = box.column(align=True)
    paragraph(column, f"{len(group.findings):,}× {group.label}", inset=12)
    paragraph(column, finding.message, inset=12)
    if finding.note is not None:
        paragraph(column, f"Accepted: {finding.note}", inset=12)
