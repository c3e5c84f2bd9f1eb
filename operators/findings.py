"""Show, accept and reopen findings, and search the solids for more."""

from functools import partial

import bpy
from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.display.xrays import finding_focus
from ..core.method.findings.checks import Enclosure
from ..core.method.findings.finding import Finding
from ..core.method.findings.grouping import FindingGroup
from ..core.method.inputs.inventory import Kind
from ..core.support.messages import Message, Refusal
from ..scene import sync, viewport
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome, selection
from .jobs import ModelJobOperator
from .viewing import select_elements, select_members


class _FindingOperator(ModelOperator):
    finding: StringProperty(name="Finding", description="A row of the list. Empty for the selection's", options=UNSEEN)
    kind: StringProperty(name="Kind", description="Of the selection's findings, such as short-life", options=UNSEEN)

    def group(self, context: Context, latest: Snapshot) -> FindingGroup:
        if self.finding:
            found = next((group for group in latest.findings() if group.key == self.finding), None)
            if found is None:
                raise Refusal("finding-gone")
            return found
        selected = set(selection(context, latest))
        every = (each for group in latest.findings() if not group.model for each in group.findings)
        own: tuple[Finding, ...] = tuple(f for f in every if f.subject_id in selected and self.kind in ("", f.kind))
        if not own:
            raise Refusal("no-finding-of-kind", kind=self.kind) if self.kind else Refusal("no-finding")
        return FindingGroup("The selection", own)

    def own_group(self, context: Context, latest: Snapshot) -> FindingGroup:
        if (group := self.group(context, latest)).model:
            raise Refusal("finding-is-linked", name=latest.links.models[group.model - 1].path.name)
        return group


class SERVICE_LIFE_OT_show_finding(_FindingOperator):
    """Show these parts through the building, and select them"""

    bl_idname = "service_life.show_finding"
    bl_label = "Show Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.building.checking import elements_of

        group = self.group(context, latest)
        inventory = latest.assessments[group.model].inventory
        focus = finding_focus(inventory, group, elements_of(inventory, group))
        select_members(self, context, latest, focus.members)
        sync.focus_on(latest, focus)
        if not group.model:
            viewport.frame_selection(context)
        return FINISHED


class SERVICE_LIFE_OT_try_product(_FindingOperator):
    """See in What If what this product would change"""

    bl_idname = "service_life.try_product"
    bl_label = "Try Product"
    bl_options = {"INTERNAL"}

    row: StringProperty(options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        group = self.own_group(context, latest)
        if (shortfall := group.first.shortfall) is None or (life := shortfall.part.life) is None:
            raise Refusal("finding-gone")
        select_elements(self, context, latest, group.subject_ids)
        # The product goes where the life is now, or a nearer one would hide it.
        holder = latest.inventory.subjects[life.subject_id]
        aim = (
            {"subject_id": holder.id}
            if holder.kind is Kind.MATERIAL
            else {"target": holder.kind.name, "part": life.part}
        )
        bpy.ops.service_life.what_if("INVOKE_DEFAULT", True, row=self.row, **aim)  # type: ignore[attr-defined]
        return FINISHED


class SERVICE_LIFE_OT_accept_finding(_FindingOperator):
    """Accept this with a note. It stays in the list, and comes back if its figures change"""

    bl_idname = "service_life.accept_finding"
    bl_label = "Accept Finding"

    note: StringProperty(name="Note", description="Why this is acceptable", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        group = self.own_group(context, latest)
        self._message = f"{group.label}: {group.first.message}"
        return self.ask(context, self.bl_label, "Accept")

    def draw(self, context: Context) -> None:
        paragraph(self.layout, getattr(self, "_message", ""), 400)
        row = self.layout.row()
        row.activate_init = True
        row.prop(self, "note", placeholder="Why this is acceptable")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.own_group(context, latest).findings
        change = core.accept_findings(latest.inventory, findings, self.note)
        return self.apply(context, latest, change, Message("findings-accepted", count=len(findings)))


class SERVICE_LIFE_OT_reopen_finding(_FindingOperator):
    """Take back the acceptance of this finding"""

    bl_idname = "service_life.reopen_finding"
    bl_label = "Reopen Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.own_group(context, latest).findings
        return self.apply(context, latest, core.reopen_findings(latest.inventory, findings), Message("reopened"))


class SERVICE_LIFE_OT_search_embedded(ModelJobOperator):
    """Search the solids for parts that lie inside longer-lived ones, such as a pipe in a slab. Esc cancels"""

    bl_idname = "service_life.search_embedded"
    bl_label = "Search for Embedded Parts"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.building.checking import search_embedded

        def keep(found: list[dict[int, Enclosure]]) -> Outcome:
            self.write(bpy.context, latest, latest.keep_search(found))
            self.report({"INFO"}, Message("embedded-found", count=sum(map(len, found))))
            return FINISHED

        return self.start(context, partial(search_embedded, latest.parts, latest.meshes()), keep)
