"""list the libraries' matches for a model, with those that are doubtful and large first"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.display.findings import extent_text
from ..core.exchange.json_results import MATCH_COLUMNS, match_record
from ..core.geometry.meshes import KeptMeshes, no_meshes
from ..core.support.messages import Message
from ..core.support.wording import years_text
from . import options
from .loading import load
from .output import print_csv, print_json, print_line, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_library(parser)
    options.add_format(parser)
    parser.add_argument("--no-geometry", action="store_true", help="measure no shapes, and rank by stated sizes")


def run(arguments: Namespace, results: TextIO) -> int:
    arguments.library = arguments.library or [None]
    model, inventory, _, libraries = load(arguments.model, arguments)
    with progress():
        takeoff = core.Takeoff(model, inventory, no_meshes if arguments.no_geometry else KeptMeshes(model))
        listed = core.review_matches(core.assess(inventory), libraries or (), takeoff)
    records = [match_record(inventory, each) for each in listed]
    if arguments.format == "json":
        print_json({"matches": records}, results)
    elif arguments.format == "csv":
        print_csv(MATCH_COLUMNS, records, results)
    for each in listed if arguments.format == "table" else ():
        print_line(f"{each.verdict}: {each.label} ({extent_text(each)})", results)
        life = each.life and f"{years_text(each.life.content.likely)}: {each.life.source or 'no source'}"
        for line in filter(None, (life, each.because)):
            print_line(f"    {line}", results)
    say(Message("matches-counted", count=len(listed), doubtful=sum(each.is_doubtful for each in listed)))
    return 0
