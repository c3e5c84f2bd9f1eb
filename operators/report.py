"""Save the report to sign."""

from pathlib import Path

import bpy
from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.checking import search_embedded
from ..core.progress import finish
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.progress import progress_shown
from ..scene.snapshot import Snapshot
from ..scene.title_block import TEXTS, ReportOptions, report_options
from .base import UNSEEN, Outcome, SavingOperator, open_model


class SERVICE_LIFE_OT_save_report(ReportOptions, SavingOperator):
    """Save the report as one page, and open it in your browser to read or print"""

    bl_idname = "service_life.save_report"
    bl_label = "Save Report"
    suggested_name = "service-life-report.html"

    filter_glob: StringProperty(default="*.html", options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        for name in ReportOptions.__annotations__:
            setattr(self, name, getattr(report_options(), name))
        return super().prepare(context, latest)

    def draw(self, context: Context) -> None:
        """Its options are in the panel: a file browser cannot open another, for the earlier issue."""

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.report.page import check_report_name
        from ..scene.report_pictures import report_pictures

        check_report_name(self.path)
        model, earlier_paths = open_model(), [bpy.path.abspath(self.previous)] if self.previous.strip() else []
        project, client, author, revision = (getattr(self, name) for name in TEXTS)
        names = [Path(current_host().path()).name or "Unsaved model"], [Path(each).name for each in earlier_paths]
        plan = latest.plan
        with progress_shown() as advance:
            advance(0)
            earlier = [
                (each, core.assess(core.read_inventory(each), latest.assessment.as_of))
                for each in map(core.open_model, earlier_paths)
            ]
            advance(0.1)
            if self.with_search:
                search = search_embedded([(model, latest.assessment)])
                latest.set_embedded(finish(search, lambda done: advance(0.1 + done / 2))[0])
            advance(0.6)
            core.write_report(
                [(model, latest.assessment)],
                self.path,
                core.TitleBlock(project, client, author or signature()["author"], revision, None, *names),
                plan=plan,
                embedded=[latest.holders()] if self.with_search else None,
                pictures=report_pictures([model], plan) if self.with_pictures else (),
                previous=earlier,
            )
        if self.options.is_invoke and not bpy.app.background:
            bpy.ops.wm.url_open(url=Path(self.path).resolve().as_uri())
        return self.saved()


classes = (SERVICE_LIFE_OT_save_report,)
