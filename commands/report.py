"""write the report to sign, as one HTML page that prints on A4"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TextIO

from .. import core
from ..core.checking import search_embedded
from ..core.ifc.fields import FIELDS
from ..core.ifc.raw import Model
from ..core.method import keys
from ..core.method.plan import Plan
from ..core.progress import finish
from ..core.report.page import check_report_name
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import blender_silenced, progress, run_with_progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_models(parser)
    parser.add_argument("-o", "--output", metavar="OUT.html", required=True)
    parser.add_argument(
        "--previous",
        metavar="MODEL",
        action="append",
        default=[],
        help="an earlier issue, to say what has changed. Repeat it for each of its models",
    )
    for name in ("project", "client", "author", "revision"):
        parser.add_argument(f"--{name}", default="", help=f"the {name} in the title block (default: the model's)")
    parser.add_argument(
        "--date", type=options.typed_as(FIELDS[keys.AS_OF_DATE].parse), help="the day of issue (default: today)"
    )
    options.add_design_life(parser)
    options.add_study(parser)
    options.add_assessing(parser)
    parser.add_argument("--no-pictures", action="store_true", help="leave out the coloured pictures")
    parser.add_argument("--no-geometry", action="store_true", help="skip the search for embedded elements")


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_output(arguments.output, *arguments.models, *arguments.previous, *(arguments.library or ()))
    check_report_name(arguments.output)
    paths, earlier_paths = distinct_paths(arguments.models), distinct_paths(arguments.previous)
    loaded, earlier = ([load(path, arguments) for path in each] for each in (paths, earlier_paths))
    for each in loaded:
        report_doubts(each.inventory)
    assessments = assess_together(loaded, arguments.design_life, arguments.as_of)
    models = [each.model for each in loaded]
    with progress("Measuring"):
        parts = list(zip(models, assessments, strict=True))
        plan = core.plan_building(parts, options.study(arguments, assessments))
    search = search_embedded(list(zip(models, plan.assessments, strict=True)))
    before = assess_together(earlier, arguments.design_life, assessments[0].as_of)
    names = ([Path(path).name for path in each] for each in (paths, earlier_paths))
    core.write_report(
        parts,
        arguments.output,
        core.TitleBlock(
            arguments.project, arguments.client, arguments.author, arguments.revision, arguments.date, *names
        ),
        plan=plan,
        embedded=None if arguments.no_geometry else run_with_progress("Searching solids", search),
        pictures=() if arguments.no_pictures else _pictures(models, plan),
        previous=[(each.model, assessment) for each, assessment in zip(earlier, before, strict=True)],
    )
    say(f"Saved {arguments.output}")
    return 0


def _pictures(models: Sequence[Model], plan: Plan) -> list[core.Picture]:
    if find_spec("bpy") is None:
        say("The report has no pictures: they need Blender's bpy module, which the extra [blender] installs")
        return []
    with progress("Rendering") as advance, blender_silenced():
        try:
            from ..scene.report_pictures import mesh_building, render_pictures
        except ImportError as error:  # as where bpy lacks a system library
            say(f"The report has no pictures: Blender's bpy module cannot be imported ({error})")
            return []
        pictures = render_pictures(finish(mesh_building(models, plan), lambda done: advance(done * 0.7)), plan)
    if not pictures:
        say("The report has no pictures: there is no geometry to draw")
    return pictures
