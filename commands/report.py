"""write the report to sign, as one HTML page that prints on A4"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TextIO

from .. import core
from ..core.fields.table import FIELDS
from ..core.geometry.meshes import MeshSource
from ..core.ifc.raw import Model
from ..core.method.inputs import keys
from ..core.method.plan.forecasts import Plan
from ..core.report.assembly import NamedModel, assemble_report
from ..core.support.files import check_ending
from ..core.support.messages import Message
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import blender_silenced, progress, say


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
    check_ending(arguments.output, ".html", ".htm")
    paths, earlier_paths = distinct_paths(arguments.models), distinct_paths(arguments.previous)
    loaded, earlier = ([load(path, arguments) for path in each] for each in (paths, earlier_paths))
    for each in loaded:
        report_doubts(each.inventory)
    assessments = assess_together(loaded, arguments.design_life, arguments.as_of)
    before = assess_together(earlier, arguments.design_life, assessments[0].as_of)
    models, previous = (
        [NamedModel(path, each.model, assessment) for path, each, assessment in zip(*issue, strict=True)]
        for issue in ((paths, loaded, assessments), (earlier_paths, earlier, before))
    )
    title = core.TitleBlock(arguments.project, arguments.client, arguments.author, arguments.revision, arguments.date)
    study, camera = options.study(arguments, assessments), None if arguments.no_pictures else _take_pictures
    with progress():
        assemble_report(
            models,
            previous,
            arguments.output,
            title,
            study=study,
            budget=options.budget(arguments, assessments),
            with_search=not arguments.no_geometry,
            camera=camera,
        )
    say(Message("saved", path=arguments.output))
    return 0


def _take_pictures(models: Sequence[Model], meshes: Sequence[MeshSource], plan: Plan) -> list[core.Picture]:
    if find_spec("bpy") is None:
        say(Message("pictures-need-bpy"))
        return []
    with blender_silenced():
        try:
            from ..scene.report_pictures import take_pictures
        except ImportError as error:  # as where bpy lacks a system library
            say(Message("bpy-not-importable", cause=error))
            return []
        pictures = take_pictures(models, meshes, plan)
    if not pictures:
        say(Message("pictures-need-geometry"))
    return pictures
