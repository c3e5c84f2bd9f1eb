"""Show, accept and reopen findings, and search the solids for more."""

import bpy
from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.method.errors import Refusal
from ..core.method.findings import Finding, FindingGroup, Holder
from ..core.method.values import Change
from ..core.stored_search import store_search
from ..core.wording import counted
from ..scene import viewport
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome, open_model, selection
from .stepping import SteppingOperator, Steps
from .viewing import select_elements


class _FindingOperator(ModelOperator):
    finding: StringProperty(name="Finding", description="A row of the list. Empty for the selection's", options=UNSEEN)
    kind: StringProperty(name="Kind", description="Of the selection's findings, such as short-life", options=UNSEEN)

    def group(self, context: Context, latest: Snapshot) -> FindingGroup:
        if self.finding:
            found = next((group for group in latest.findings() if group.key == self.finding), None)
            if found is None:
                raise Refusal("that finding no longer holds")
            return found
        selected = set(selection(context, latest))
        every = (each for group in latest.findings() for each in group.findings)
        own: tuple[Finding, ...] = tuple(f for f in every if f.subject_id in selected and self.kind in ("", f.kind))
        if not own:
            raise Refusal(f"the selection has no {self.kind or 'open or accepted'} finding")
        return FindingGroup("The selection", own)


class SERVICE_LIFE_OT_show_finding(_FindingOperator):
    """Select and frame these elements"""

    bl_idname = "service_life.show_finding"
    bl_label = "Show Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.checking import elements_of

        select_elements(
            self,
            context,
            latest,
            latest.inventory.with_parts(elements_of(latest.inventory, self.group(context, latest))),
        )
        viewport.frame_selection(context)
        return FINISHED


class SERVICE_LIFE_OT_accept_finding(_FindingOperator):
    """Accept this with a note. It stays in the list, and comes back if its figures change"""

    bl_idname = "service_life.accept_finding"
    bl_label = "Accept Finding"

    note: StringProperty(name="Note", description="Why this is acceptable", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        group = self.group(context, latest)
        self._message = f"{group.label}: {group.first.message}"
        return self.ask(context, self.bl_label, "Accept")

    def draw(self, context: Context) -> None:
        paragraph(self.layout, getattr(self, "_message", ""), 400)
        row = self.layout.row()
        row.activate_init = True
        row.prop(self, "note", placeholder="Why this is acceptable")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.group(context, latest).findings
        change = core.accept_findings(latest.inventory, findings, self.note)
        return self.apply(context, latest, change, f"{counted(len(findings), 'finding')} accepted")


class SERVICE_LIFE_OT_reopen_finding(_FindingOperator):
    """Take back the acceptance of this finding"""

    bl_idname = "service_life.reopen_finding"
    bl_label = "Reopen Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.group(context, latest).findings
        return self.apply(context, latest, core.reopen_findings(latest.inventory, findings), "Reopened")


class SERVICE_LIFE_OT_search_embedded(SteppingOperator):
    """Search the solids for parts that lie inside longer-lived ones, such as a pipe in a slab. Esc cancels"""

    bl_idname = "service_life.search_embedded"
    bl_label = "Search for Embedded Parts"
    bl_options = {"UNDO"}
    stage = "Searching solids"

    def steps(self, latest: Snapshot) -> Steps:
        from ..core.checking import search_embedded

        (found,) = yield from search_embedded([(open_model(), latest.assessment)])
        self.write(bpy.context, latest, search_change(latest, found))
        self.report({"INFO"}, f"{counted(len(found), 'embedded element')} found")


def search_change(latest: Snapshot, found: dict[int, Holder]) -> Change:
    return store_search(
        latest.assessment, {inner: each.element_id for inner, each in found.items()}, latest.read_shapes()
    )


classes = (
    SERVICE_LIFE_OT_show_finding,
    SERVICE_LIFE_OT_accept_finding,
    SERVICE_LIFE_OT_reopen_finding,
    SERVICE_LIFE_OT_search_embedded,
)
