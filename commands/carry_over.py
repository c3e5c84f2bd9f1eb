"""bring the data of an earlier issue of a model onto a new export"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.support.messages import Message
from . import options
from .output import print_line, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("previous", metavar="PREVIOUS", help="the earlier issue, which holds the data")
    parser.add_argument("-o", "--output", metavar="OUT", help="where to save the result; without it, only report")
    options.add_author(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_model_output(arguments.output, arguments.model, arguments.previous)
    with progress():
        model = core.open_model(arguments.model)
        previous = core.open_model(arguments.previous)
        carried = core.carry_over(model, previous)
    if arguments.output is not None:
        core.apply_change(model, carried.change, **options.signature(arguments))
        core.save_model(model, arguments.output)
    print_line(carried.summary, results)
    for section in carried.sections:
        for line in ("", f"{section.title}:", *(f"  {item}" for item in section.items)):
            print_line(line, results)
    say(Message("nothing-written") if arguments.output is None else Message("saved", path=arguments.output))
    return 0
