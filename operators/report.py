"""Fill in the title block, and save the report to sign."""

from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.method.values import Change
from ..core.progress import within
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.title_block import (
    ReportOptions,
    TitleTexts,
    clear_title_in_blend,
    report_options,
    title_change,
    title_texts,
)
from .base import UNSEEN, ModelOperator, Outcome, SavingOperator, open_model
from .findings import search_change
from .stepping import SteppingOperator, Steps


class SERVICE_LIFE_OT_set_title_block(TitleTexts, ModelOperator):
    """Name the project, client, author and revision for the report. They are kept in the IFC"""

    bl_idname = "service_life.set_title_block"
    bl_label = "Edit Title Block"

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        for word, text in self._texts(latest).items():
            setattr(self, word, text)
        return self.ask(context, "Title Block", "Set")

    def draw(self, context: Context) -> None:
        self.layout.use_property_split = True
        hints = {
            "project": "The model's name",
            "client": "The model's, if it names one",
            "author": signature()["author"],
        }
        for word in TitleTexts.__annotations__:
            self.layout.prop(self, word, placeholder=hints.get(word, ""))

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        outcome = self.apply(context, latest, title_change(latest.inventory, self._texts(latest)), "Title block set")
        clear_title_in_blend()
        return outcome

    def _texts(self, latest: Snapshot) -> dict[str, str]:
        kept = title_texts(latest.inventory)
        return kept | {word: getattr(self, word) for word in kept if self.properties.is_property_set(word)}


class SERVICE_LIFE_OT_save_report(TitleTexts, ReportOptions, SavingOperator, SteppingOperator):
    """Save the report as one page, and open it in your browser to read or print"""

    bl_idname = "service_life.save_report"
    bl_label = "Save Report"
    bl_options = {"UNDO"}
    suggested_name = "report.html"
    stage = "Working out the plan"

    filter_glob: StringProperty(default="*.html", options=UNSEEN)
    is_browsing: BoolProperty(options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.is_browsing = not self.filepath
        if self.is_browsing:
            return SavingOperator.prepare(self, context, latest)
        for name in ReportOptions.__annotations__:
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(report_options(), name))
        return SteppingOperator.prepare(self, context, latest)

    def draw(self, context: Context) -> None:
        """Its options are in the panel: a file browser cannot open another, for the earlier issue."""

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.invoke_again() if self.is_browsing else SteppingOperator.run(self, context, latest)

    def steps(self, latest: Snapshot) -> Steps:
        from ..core.checking import search_embedded
        from ..core.display.picture import require_pillow
        from ..core.report.page import check_report_name
        from ..scene.report_pictures import mesh_building, render_pictures

        check_report_name(self.path)
        if self.with_pictures:
            require_pillow()
        yield 0
        model, earlier_paths = open_model(), [bpy.path.abspath(self.previous)] if self.previous.strip() else []
        earlier = [
            (each, core.assess(core.read_inventory(each), latest.assessment.as_of))
            for each in map(core.open_model, earlier_paths)
        ]
        plan, pictures, found = latest.plan, [], None
        if self.with_search:
            self.stage = "Searching solids"
            found = yield from within(search_embedded([(model, latest.assessment)]), 0.1, 0.45)
        if self.with_pictures:
            self.stage = "Reading shapes"
            meshes = yield from within(mesh_building([model], plan), 0.45, 0.75)
            self.stage = "Rendering pictures"
            yield 0.75
            pictures = render_pictures(meshes, plan)
        texts = {word: getattr(self, word) or text for word, text in title_texts(latest.inventory).items()}
        project, client, author, revision = texts.values()
        names = [Path(current_host().path()).name or "Unsaved model"], [Path(each).name for each in earlier_paths]
        core.write_report(
            [(model, latest.assessment)],
            self.path,
            core.TitleBlock(project, client, author or signature()["author"], revision, None, *names),
            plan=plan,
            embedded=found,
            pictures=pictures,
            previous=earlier,
        )
        if self.options.is_invoke and not bpy.app.background:
            bpy.ops.wm.url_open(url=Path(self.path).resolve().as_uri())
        self.saved()
        self._keep(
            latest,
            title_change(latest.inventory, title_texts(latest.inventory))
            + (search_change(latest, found[0]) if found else Change()),
        )

    def _keep(self, latest: Snapshot, change: Change) -> None:
        """The search, and a title block that is still in the .blend. A script's arguments count for one report."""
        try:
            self.write(bpy.context, latest, change)
            clear_title_in_blend()
        except core.Refusal as refusal:
            self.report({"WARNING"}, f"The report is saved, but its title block and search are not kept: {refusal}")


classes = (SERVICE_LIFE_OT_set_title_block, SERVICE_LIFE_OT_save_report)
