"""draw the model in colour, with its legend"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from typing import TextIO

import numpy as np

from .. import core
from ..core.display.colouring import View, colour
from ..core.display.columns import LAYERS, PARTS, Columns
from ..core.display.modes import MODES, parse_limits
from ..core.geometry.meshes import KeptMeshes
from ..core.method.inputs.inventory import Inventory, Kind
from ..core.method.numbers.notation import parse_number
from ..core.support.files import check_ending
from ..core.support.messages import Message
from . import options
from .loading import load, report_doubts
from .output import blender_silenced, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("-o", "--output", metavar="OUT.png", required=True)
    parser.add_argument("--by", metavar="MODE", choices=MODES, default="estimated", help=f"one of: {', '.join(MODES)}")
    parser.add_argument(
        "--below", metavar="YEARS", type=options.typed_as(parse_number), help="ghost all that lasts longer"
    )
    parser.add_argument(
        "--limits", type=options.typed_as(parse_limits), default=(), help="band limits, as in '10;20;40'"
    )
    parser.add_argument("--year", type=int, help="show the building in this year")
    parser.add_argument("--replaced", action="store_true", help="with --year: make replacements when they are due")
    parser.add_argument("--layer", choices=LAYERS, default="shortest", help="which layer colours a layered element")
    parser.add_argument("--part", choices=PARTS, default="all", help="ghost all but this part of the building")
    parser.add_argument("--storey", metavar="NAME", help="show only this storey")
    options.add_study(parser)
    options.add_assessing(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_output(arguments.output, arguments.model)
    check_ending(arguments.output, ".png")
    if arguments.year is not None and not MODES[arguments.by].ages:
        raise core.Refusal("year-needs-mode", options=", ".join((key for key, mode in MODES.items() if mode.ages)))
    model, inventory, _, _ = load(arguments.model, arguments)
    if find_spec("bpy") is None:
        raise core.Refusal("rendering-needs-bpy")
    assessment = core.assess(inventory, arguments.as_of)
    if arguments.year is not None and not 0 <= arguments.year - assessment.as_of.year <= 1000:
        raise core.Refusal("year-out-of-range", year=assessment.as_of.year)
    storey_id = _storey(inventory, arguments.storey)
    view = View(
        arguments.by, arguments.limits, arguments.year, arguments.replaced, arguments.below, arguments.part, storey_id
    )
    study = options.study(arguments, [assessment])
    takeoff = core.Takeoff(model, inventory, KeptMeshes(model))
    columns = Columns(assessment, arguments.layer, lambda: core.plan_building([(model, assessment)], study, [takeoff]))
    colouring = colour(columns, view)
    shown = colouring.ids[np.logical_not(colouring.is_hidden)].tolist()
    with progress():
        meshes = list(takeoff.meshes(shown))
    if not meshes:
        raise core.Refusal("nothing-to-draw", model=arguments.model)
    with blender_silenced():
        from ..scene.studio import render_meshes

        render_meshes(meshes, colouring, assessment, arguments.output)
    report_doubts(inventory)
    say(Message("saved", path=arguments.output))
    return 0


def _storey(inventory: Inventory, name: str | None) -> int | None:
    storeys = {storey.label: storey.id for storey in inventory.of_kind(Kind.STOREY)}
    if name is not None and name not in storeys:
        raise core.Refusal("no-such-storey", name=name, options=", ".join(storeys) or "none")
    return None if name is None else storeys[name]
