"""write an IDS that asks for service life data under the model's profile"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.exchange.ids import write_ids
from ..core.support.messages import Message
from . import options
from .output import say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("-o", "--output", metavar="OUT.ids", required=True)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_output(arguments.output, arguments.model)
    write_ids(core.read_inventory(core.open_model(arguments.model)), arguments.output)
    say(Message("saved", path=arguments.output))
    return 0
