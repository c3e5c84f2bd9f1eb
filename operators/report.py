"""Fill in the title block, and save the report to sign."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import bpy
from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.method.findings.checks import Enclosure
from ..core.support.messages import Message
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
from .base import FINISHED, UNSEEN, ModelOperator, Outcome
from .files import SavingOperator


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
        outcome = self.apply(
            context, latest, title_change(latest.inventory, self._texts(latest)), Message("title-block-set")
        )
        clear_title_in_blend()
        return outcome

    def _texts(self, latest: Snapshot) -> dict[str, str]:
        kept = title_texts(latest.inventory)
        return kept | {word: getattr(self, word) for word in kept if self.properties.is_property_set(word)}


class SERVICE_LIFE_OT_save_report(TitleTexts, ReportOptions, SavingOperator):
    """Save the report as one page, and open it in your browser to read or print"""

    bl_idname = "service_life.save_report"
    bl_label = "Save Report"
    bl_options = {"UNDO"}
    suggested_name = "report.html"

    filter_glob: StringProperty(default="*.html", options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        for name in ReportOptions.__annotations__:
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(report_options(), name))
        return super().prepare(context, latest)

    def draw(self, context: Context) -> None:
        """Its options are in the panel: a file browser cannot open another, for the earlier issue."""

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.display.picture import require_pillow
        from ..core.report.assembly import NamedModel, assemble_report
        from ..scene.report_pictures import take_pictures

        if self.with_pictures:
            require_pillow()
        texts = {word: getattr(self, word) or text for word, text in title_texts(latest.inventory).items()}
        title = core.TitleBlock(
            texts["project"], texts["client"], texts["author"] or signature()["author"], texts["revision"]
        )
        files = [current_host().path() or "Unsaved model", *(str(each.path) for each in latest.links.models)]
        models = [NamedModel(file, *part) for file, part in zip(files, latest.parts, strict=True)]
        path, earlier_paths = self.path, [bpy.path.abspath(self.previous)] if self.previous.strip() else []
        with_search, camera = self.with_search, take_pictures if self.with_pictures else None

        meshes = latest.meshes()

        def linked_to(host: NamedModel, link: NamedModel) -> NamedModel:
            """The earlier issue gets today's links, or all that is in them would be listed as new."""
            return link._replace(assessment=replace(link.assessment, linked_to=host.assessment.inventory))

        def assemble() -> list[dict[int, Enclosure]] | None:
            earlier = [
                NamedModel(file, model, core.assess(core.read_inventory(model), latest.assessment.as_of))
                for file, model in zip(earlier_paths, map(core.open_model, earlier_paths), strict=True)
            ]
            return assemble_report(
                models,
                earlier and earlier + [linked_to(earlier[0], each) for each in models[1:]],
                path,
                title,
                takeoffs=latest.takeoffs,
                meshes=meshes,
                with_search=with_search,
                camera=camera,
            )

        return self.start(context, assemble, partial(self._keep, latest))

    def _keep(self, latest: Snapshot, found: list[dict[int, Enclosure]] | None) -> Outcome:
        """Keep the search, and a title block that is still in the .blend. A script's arguments count for one report."""
        if self.options.is_invoke and not bpy.app.background:
            bpy.ops.wm.url_open(url=Path(self.path).resolve().as_uri())
        self.saved()
        self.warn_of_links(latest)
        change = title_change(latest.inventory, title_texts(latest.inventory))
        try:
            self.write(bpy.context, latest, change + latest.keep_search(found) if found else change)
            clear_title_in_blend()
        except core.Refusal as refusal:
            self.report({"WARNING"}, Message("report-state-not-kept", cause=refusal))
        return FINISHED
