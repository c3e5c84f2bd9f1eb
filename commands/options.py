"""The options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..core.fields.table import FIELDS
from ..core.library.catalogue import DEFAULT_ORDER
from ..core.method.inputs import keys
from ..core.method.lives.assessment import Assessment
from ..core.method.plan.forecasts import Study
from ..core.method.plan.planner import find_study
from ..core.method.plan.programme import Budget, stored_budget
from ..core.support.files import check_ending, real_path
from ..core.support.messages import Refusal


def typed_as(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def checked(text: str) -> Any:
        try:
            return parse(text)
        except Refusal as refusal:
            raise ArgumentTypeError(str(refusal.__cause__ or refusal)) from refusal

    return checked


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="an .ifc or .ifczip file")


def add_models(parser: ArgumentParser) -> None:
    parser.add_argument("models", metavar="MODEL", nargs="+", help="one or more .ifc or .ifczip files of one building")


def add_design_life(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--design-life",
        metavar="YEARS",
        type=typed_as(FIELDS[keys.DESIGN_LIFE].parse),
        help="the building's design life (default: the model's)",
    )


def add_study(parser: ArgumentParser) -> None:
    for flag, metavar, key, help in (
        (
            "--start",
            "YEAR",
            keys.STUDY_START,
            "the plan's first year (default: the project's, else that of --as-of or of completion)",
        ),
        ("--period", "YEARS", keys.STUDY_PERIOD, "the study period (default: the project's, else 60)"),
        ("--discount-rate", "RATE", keys.DISCOUNT_RATE, "such as 3.5%% (default: the project's, else none)"),
        ("--price-rise", "RATE", keys.PRICE_RISE, "a year, such as 2%% (default: the project's, else none)"),
        ("--preset", "RULE", keys.PRESET, "BR18 counts as LCAbyg does: a new building, 50 years, whole replacements"),
        ("--budget", "AMOUNT", keys.BUDGET, "the most that a year may spend (default: the project's, else no limit)"),
        ("--opening-fund", "AMOUNT", keys.OPENING_FUND, "money in hand at the start, besides the budget"),
    ):
        parser.add_argument(flag, metavar=metavar, type=typed_as(FIELDS[key].parse), help=help)
    for flag, key in (
        ("--fractional", keys.FRACTIONAL_COUNT),
        ("--replace-cover", keys.REPLACE_COVER),
        ("--save-up", keys.SAVES_UP),
    ):
        parser.add_argument(flag, action=BooleanOptionalAction, help=FIELDS[key].help[0].lower() + FIELDS[key].help[1:])


def study(arguments: Namespace, assessments: Sequence[Assessment]) -> Study:
    return find_study(
        assessments,
        start=arguments.start,
        period=arguments.period,
        discount_rate=arguments.discount_rate,
        is_fractional=arguments.fractional,
        replaces_cover=arguments.replace_cover,
        price_rise=arguments.price_rise,
        preset=arguments.preset,
    )


def budget(arguments: Namespace, assessments: Sequence[Assessment]) -> Budget:
    given = zip(Budget._fields, (arguments.budget, arguments.save_up, arguments.opening_fund), strict=True)
    return stored_budget(assessments[0].inventory)._replace(**{name: each for name, each in given if each is not None})


def add_assessing(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--as-of",
        metavar="DATE",
        type=typed_as(FIELDS[keys.AS_OF_DATE].parse),
        help="the day that residual lives count from (default: the project's as-of date, else today)",
    )
    add_library(parser)


def add_library(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--library",
        metavar="NAME_OR_FILE",
        nargs="?",
        action="append",
        help=f"first fill lives and carbon from {', '.join(DEFAULT_ORDER)}, a CSV or XLSX file, or a folder of product"
        " files. Repeat it for several, first choice first. Alone, it means the project's libraries",
    )
    add_encoding(parser, "a library")


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")


def add_author(parser: ArgumentParser) -> None:
    parser.add_argument("--author", default="", help="the person to record on what is written")
    parser.add_argument("--organisation", default="", help="their firm")


def signature(arguments: Namespace) -> dict[str, str]:
    return {"author": arguments.author, "organisation": arguments.organisation}


def check_output(output: str, *inputs: str | None) -> None:
    """Refuse a bad output path before any long work, so that a slip costs no waiting."""
    target = Path(output)
    try:
        if not real_path(target).parent.is_dir():
            raise Refusal("no-such-folder", path=output, folder=target.parent)
    except OSError as error:
        raise Refusal("cannot-write", path=output, cause=error.strerror) from error
    for name in filter(None, inputs):
        with suppress(OSError):  # a file that is not there, or cannot be reached, is not the other one
            if target.samefile(name):
                raise Refusal("output-is-input", output=output)


def check_model_output(output: str | None, *inputs: str) -> None:
    if output is not None:
        check_output(output, *inputs)
        check_ending(output, ".ifc", ".ifczip")


def add_encoding(parser: ArgumentParser, of: str) -> None:
    help = f"of {of} in CSV, such as cp1250 or shift_jis (default: UTF-8, UTF-16 or Windows-1252, as it fits)"
    parser.add_argument("--encoding", metavar="NAME", default="", help=help)
