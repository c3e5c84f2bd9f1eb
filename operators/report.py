"""Save the report to sign."""

from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.progress import within
from ..scene import snapshot
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.title_block import TEXTS, ReportOptions, report_options
from .base import UNSEEN, Outcome, SavingOperator, open_model
from .stepping import SteppingOperator, Steps


class SERVICE_LIFE_OT_save_report(ReportOptions, SavingOperator, SteppingOperator):
    """Save the report as one page, and open it in your browser to read or print"""

    bl_idname = "service_life.save_report"
    bl_label = "Save Report"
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
        snapshot.mark_stale()
        return SteppingOperator.prepare(self, context, snapshot.current())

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
        plan, pictures = latest.plan, []
        if self.with_search:
            self.stage = "Searching solids"
            latest.set_embedded((yield from within(search_embedded([(model, latest.assessment)]), 0.1, 0.45))[0])
        if self.with_pictures:
            self.stage = "Reading shapes"
            meshes = yield from within(mesh_building([model], plan), 0.45, 0.75)
            self.stage = "Rendering pictures"
            yield 0.75
            pictures = render_pictures(meshes, plan)
        project, client, author, revision = (getattr(self, name) for name in TEXTS)
        names = [Path(current_host().path()).name or "Unsaved model"], [Path(each).name for each in earlier_paths]
        core.write_report(
            [(model, latest.assessment)],
            self.path,
            core.TitleBlock(project, client, author or signature()["author"], revision, None, *names),
            plan=plan,
            embedded=[latest.holders()] if self.with_search else None,
            pictures=pictures,
            previous=earlier,
        )
        if self.options.is_invoke and not bpy.app.background:
            bpy.ops.wm.url_open(url=Path(self.path).resolve().as_uri())
        self.saved()


classes = (SERVICE_LIFE_OT_save_report,)
