"""rewrite the data under another profile or prefix, adopt other tools' values, or make a delivery copy"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TextIO

from .. import core
from ..core.fields.table import DataGroup
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Inventory
from ..core.support.messages import Message
from . import options
from .loading import report_doubts
from .output import progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    groups = [group.value for group in DataGroup if group is not DataGroup.SETTINGS]
    parser.add_argument("--profile", type=str.lower, choices=("iso", "strict"))
    parser.add_argument("--prefix", help="rename this add-on's own property sets to start with this")
    parser.add_argument("--adopt", action="store_true", help="copy the values that other tools wrote into our form")
    parser.add_argument(
        "--keep", metavar="GROUP", nargs="+", choices=groups, help=f"keep only these of: {', '.join(groups)}"
    )
    parser.add_argument("-o", "--output", metavar="OUT", required=True)
    options.add_author(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    steps: list[tuple[object, Callable[[Inventory], core.Change]]] = [
        (arguments.adopt or None, core.adopt_values),
        (arguments.profile, lambda each: core.convert_profile(each, arguments.profile)),
        (arguments.prefix, lambda each: core.set_value(each, [each.project_id], keys.PREFIX, arguments.prefix)),
        (arguments.keep, lambda each: core.keep_groups(each, arguments.keep)),
    ]
    verbs = [verb for option, verb in steps if option is not None]
    if not verbs:
        raise core.Refusal("nothing-to-convert")
    options.check_model_output(arguments.output, arguments.model)
    with progress():
        model = core.open_model(arguments.model)
        inventory = first = core.read_inventory(model)
        notes: tuple[str, ...] = ()
        for verb in verbs:
            change = verb(inventory)
            touched, notes = core.apply_change(model, change, **options.signature(arguments)), notes + change.notes
            inventory = core.patch_inventory(model, inventory, touched)
        core.save_model(model, arguments.output)
    report_doubts(first)
    for note in notes:
        say(note)
    say(Message("saved", path=arguments.output))
    return 0
