"""grade each outer element by the driving rain that reaches it"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.display.weather import climate_text, direction_rows
from ..core.method.inputs.weather import COMPASS, Terrain
from ..core.method.lives.driving_rain import wall_rain
from ..core.support.messages import Message
from . import options
from .loading import distinct_paths, report_doubts
from .output import print_csv, print_json, print_line, print_table, progress, say

_COLUMNS = ("global_id", "name", "faces", "azimuth", "slope", "height", "shelter", "rain", "grade", "reason")


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("others", metavar="NEIGHBOUR", nargs="*", help="models that only give shelter")
    parser.add_argument("--epw", metavar="FILE", default="", help="a weather file with hourly wind and rain")
    parser.add_argument("--prevailing", metavar="SW", default="", help="with no file: where the rain mostly comes from")
    parser.add_argument("--terrain", type=str.lower, choices=[each.value for each in Terrain], help="default: suburb")
    parser.add_argument("--limits", default="", help="the rain at which the grade changes, as in '0.125;0.6;1.6;3'")
    parser.add_argument("-o", "--output", metavar="OUT", help="without it, nothing is saved")
    options.add_format(parser)
    options.add_author(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    paths = distinct_paths([arguments.model, *arguments.others])
    options.check_model_output(arguments.output, *paths)
    with progress():
        models = [core.open_model(path) for path in paths]
        assessments = [core.assess(core.read_inventory(model)) for model in models]
        inventory, given = assessments[0].inventory, {name: getattr(arguments, name) for name in ("prevailing", "epw")}
        weather = core.choose_weather(inventory, **given, terrain=arguments.terrain or "", limits=arguments.limits)
        graded = core.grade_weather(
            inventory, core.survey_weather(list(zip(models, assessments, strict=True))), weather
        )
        if arguments.output:
            core.apply_change(models[0], graded.change, **options.signature(arguments))
            core.save_model(models[0], arguments.output)
    records = [
        dict(zip(_COLUMNS, (subject.global_id, subject.label, *each, each.words), strict=True))
        for subject, each in ((inventory.subjects[id_], each) for id_, each in graded.weatherings.items())
    ]
    if arguments.format == "json":
        sums = {key: round(wall_rain(weather.climate, 45 * at), 1) for at, key in enumerate(COMPASS)}
        print_json({"driving_rain": None if weather.climate.prevailing else sums, "elements": records}, results)
    elif arguments.format == "csv":
        print_csv(_COLUMNS, records, results)
    else:
        print_line(climate_text(weather), results)
        headings = ("Faces", "Rain on an open wall", "Worse", "As the site", "Better")
        print_table(headings, direction_rows(graded.weatherings.values(), weather), 1, results)
    report_doubts(inventory)
    for note in (graded.summary, *graded.change.notes):
        say(note)
    if arguments.output:
        say(Message("saved", path=arguments.output))
    return 0
