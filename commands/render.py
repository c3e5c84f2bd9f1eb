"""draw the model in colour, with its legend"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import cache
from importlib.util import find_spec
from typing import TextIO

from .. import core
from ..core.building.surfaces import building_surfaces
from ..core.display.colouring import View
from ..core.display.columns import PARTS, building_columns
from ..core.display.looks import look_of
from ..core.display.modes import MODES, parse_limits
from ..core.display.shown_parts import LAYERS, PEELS, PartChoice
from ..core.display.sights import shown_as
from ..core.geometry.meshes import KeptMeshes
from ..core.method.inputs.inventory import Inventory, Kind
from ..core.method.numbers.notation import parse_number
from ..core.support.files import check_ending
from ..core.support.messages import Message
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import blender_silenced, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_models(parser)
    parser.add_argument("-o", "--output", metavar="OUT.png", required=True)
    parser.add_argument("--by", metavar="MODE", choices=MODES, default="estimated", help=f"one of: {', '.join(MODES)}")
    parser.add_argument(
        "--below", metavar="YEARS", type=options.typed_as(parse_number), help="x-ray what lasts less than this"
    )
    parser.add_argument(
        "--limits", type=options.typed_as(parse_limits), default=(), help="band limits, as in '10;20;40'"
    )
    parser.add_argument("--year", type=int, help="show the building in this year")
    parser.add_argument("--replaced", action="store_true", help="with --year: make replacements when they are due")
    parser.add_argument("--layer", choices=LAYERS, default="faces", help="which layer colours a layered element")
    parser.add_argument("--part", choices=PARTS, default="all", help="x-ray this part of the building")
    parser.add_argument("--peel", choices=PEELS, default="none", help="take off this part, and those listed before it")
    parser.add_argument(
        "--section", metavar="METRES", type=options.typed_as(parse_number), help="cut off all above this height"
    )
    parser.add_argument("--storey", metavar="NAME", help="show only this storey")
    options.add_study(parser)
    options.add_assessing(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_output(arguments.output, *arguments.models)
    check_ending(arguments.output, ".png")
    if arguments.year is not None and not MODES[arguments.by].ages:
        raise core.Refusal("year-needs-mode", options=", ".join((key for key, mode in MODES.items() if mode.ages)))
    loaded = [load(path, arguments) for path in distinct_paths(arguments.models)]
    if find_spec("bpy") is None:
        raise core.Refusal("rendering-needs-bpy")
    assessments = assess_together(loaded, None, arguments.as_of)
    if arguments.year is not None and not 0 <= arguments.year - assessments[0].as_of.year <= 1000:
        raise core.Refusal("year-out-of-range", year=assessments[0].as_of.year)
    storey_id = _storey(loaded[0].inventory, arguments.storey)
    view = View(
        arguments.by, arguments.limits, arguments.year, arguments.replaced, arguments.below, arguments.part, storey_id
    )
    study, choice = options.study(arguments, assessments), PartChoice(arguments.layer, arguments.peel)
    takeoffs = [core.Takeoff(each.model, each.inventory, KeptMeshes(each.model)) for each in loaded]
    models, sources = [each.model for each in loaded], [each.meshes for each in takeoffs]
    with progress():
        parts = list(zip(models, core.as_one_building(assessments, models, sources), strict=True))
        plan = cache(lambda: core.plan_building(parts, study, takeoffs))
        look = look_of(building_columns([each for _, each in parts], choice, plan), view)
        wanted = (each.ids[~each.is_hidden].tolist() for each in look.colourings)
        meshes = [(at, mesh) for at, ids in enumerate(wanted) for mesh in sources[at](ids)]
        surfaces, origin = building_surfaces(parts, sources, meshes)
    if not meshes:
        raise core.Refusal("nothing-to-draw", model=arguments.models[0])
    with blender_silenced():
        from ..scene.studio import save_view

        section = None if arguments.section is None else arguments.section - origin[2]
        save_view(look, [shown_as(look, each) for each in surfaces], arguments.output, section=section, base=origin[2])
    for each in loaded:
        report_doubts(each.inventory)
    say(Message("saved", path=arguments.output))
    return 0


def _storey(inventory: Inventory, name: str | None) -> int | None:
    storeys = {storey.label: storey.id for storey in inventory.of_kind(Kind.STOREY)}
    if name is not None and name not in storeys:
        raise core.Refusal("no-such-storey", name=name, options=", ".join(storeys) or "none")
    return None if name is None else storeys[name]
