"""print the reference, estimated and residual life of every element"""

from argparse import ArgumentParser, Namespace
from collections import Counter
from datetime import date
from math import isnan
from typing import Any, TextIO

from .. import core
from ..core.display.columns import Columns
from ..core.display.explanation import estimate_text, residual_text
from ..core.display.ranges import failure_chances
from ..core.exchange.json_results import ELEMENT_COLUMNS, element_record
from ..core.method.lives.assessment import Assessment
from ..core.method.numbers.years import year_of
from ..core.support.dates import parse_date
from ..core.support.messages import Message
from ..core.support.progress import advance
from ..core.support.wording import years_text
from . import options
from .loading import load, report_doubts
from .output import print_csv, print_json, print_table, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_assessing(parser)
    options.add_format(parser)
    parser.add_argument(
        "--fail-by",
        metavar="DATE",
        type=options.typed_as(parse_date),
        help="add each element's chance of failing by this day",
    )
    parser.add_argument("--write", metavar="OUT", help="save a copy of the model with the estimates in it")
    options.add_author(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_model_output(arguments.write, arguments.model)
    model, inventory, fill, _ = load(arguments.model, arguments)
    assessment = core.assess(inventory, arguments.as_of)
    chances = _chances(assessment, arguments.fail_by)
    if arguments.write is not None:
        estimates = core.write_estimates(assessment)
        with progress():
            advance(Message("writing-model"))
            core.apply_change(model, fill + estimates, **options.signature(arguments))
            core.save_model(model, arguments.write)
        for note in estimates.notes:
            say(note)
    report_doubts(inventory)
    if arguments.format == "table":
        _print_groups(assessment, chances, results)
    else:
        records = [
            element_record(assessment, id_) | {"chance_of_failure": chances.get(id_)} for id_ in assessment.results
        ]
        if arguments.format == "json":
            print_json({"as_of": str(assessment.as_of), "elements": records}, results)
        else:
            print_csv((*ELEMENT_COLUMNS, "chance_of_failure"), records, results)
    known, total = (
        sum(each.estimated_life is not None for each in assessment.in_scope.values()),
        len(assessment.in_scope),
    )
    if left_out := len(assessment.results) - total:
        say(Message("out-of-scope", count=left_out))
    hint = Message("library-hint") if known < total and not arguments.library else ""
    say(Message("lives-counted", known=known, count=total, as_of=assessment.as_of, hint=hint))
    return 0


def _chances(assessment: Assessment, day: date | None) -> dict[int, float | None]:
    if day is None:
        return {}
    if day < assessment.as_of:
        raise core.Refusal("fail-by-too-early", day=day, as_of=assessment.as_of)
    columns = Columns(assessment)
    percents = zip(columns.ids.tolist(), failure_chances(columns, year_of(day)).tolist(), strict=True)
    return {id_: None if isnan(percent) else round(percent / 100, 8) for id_, percent in percents}


def _print_groups(assessment: Assessment, chances: dict[int, float | None], results: TextIO) -> None:
    """Like elements with the same figures are one line, shortest life first."""
    inventory = assessment.inventory
    groups: Counter[tuple[Any, ...]] = Counter(
        (
            result.estimated_life or float("inf"),
            inventory.group_label(id_),
            inventory.subjects[id_].ifc_class,
            result.estimate.role.label,
            years_text(result.reference_life) if result.reference_life else "Unknown",
            estimate_text(result),
            residual_text(result),
            *(["Unknown" if chances[id_] is None else f"{chances[id_]:.0%}"] if chances else []),
        )
        for id_, result in assessment.in_scope.items()
    )
    rows = [(*group[1:4], f"{count:,}", *group[4:]) for group, count in sorted(groups.items())]
    print_table(
        ("Element", "Class", "Role", "Count", "Reference", "Estimated", "Residual", *(["Fails"] if chances else [])),
        rows,
        3,
        results,
    )
