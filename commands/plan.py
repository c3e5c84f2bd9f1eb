"""print the jobs of each year, with their cost and carbon, within a budget if there is one"""

from argparse import ArgumentParser, Namespace
from collections import Counter
from math import inf
from typing import TextIO

from .. import core
from ..core.display.parts import backlog_note, out_of_scope, size_notes
from ..core.display.rates import horizon_note
from ..core.exchange.json_plan import group_records, part_records, plan_record, year_records
from ..core.exchange.json_programme import job_record
from ..core.geometry.meshes import KeptMeshes, no_meshes
from ..core.method.plan.forecasts import Plan
from ..core.method.plan.groups import GROUPINGS
from ..core.support.messages import Message
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import print_csv, print_json, progress, say
from .plan_tables import print_plan

_NAMES_SHOWN, _GAPS_SHOWN = 3, 12


def add_arguments(parser: ArgumentParser) -> None:
    options.add_models(parser)
    options.add_study(parser)
    parser.add_argument(
        "--by",
        choices=("year", "job", "part", *GROUPINGS),
        help="what a row of the table is (default: year, or job under a budget)",
    )
    options.add_assessing(parser)
    options.add_format(parser)
    parser.add_argument("--no-geometry", action="store_true", help="measure no shapes, and use stated quantities only")


def run(arguments: Namespace, results: TextIO) -> int:
    paths = distinct_paths(arguments.models)
    loaded = [load(path, arguments) for path in paths]
    assessments = assess_together(loaded, None, arguments.as_of)
    takeoffs = [
        core.Takeoff(each.model, each.inventory, no_meshes if arguments.no_geometry else KeptMeshes(each.model))
        for each in loaded
    ]
    budget = options.budget(arguments, assessments)
    by = arguments.by or ("job" if budget.yearly < inf else "year")
    lists_parts = by == "part" or arguments.format == "json" or (by, arguments.format) == ("year", "table")
    with progress():
        models = [(each.model, assessment) for each, assessment in zip(loaded, assessments, strict=True)]
        plan = core.plan_building(models, options.study(arguments, assessments), takeoffs)
        parts = core.plan_parts(plan) if lists_parts else []
        programme = core.make_programme(plan, budget) if by == "job" or arguments.format == "json" else None
    for each in loaded:
        report_doubts(each.inventory)
    groups = core.group_plan(plan, by if by in GROUPINGS else "type")
    if programme and arguments.format == "json":
        swaps = core.suggest_swaps(plan, loaded[0].libraries or ())
        print_json(plan_record(plan, programme, groups, paths, swaps), results)
    elif arguments.format == "csv":
        whole = {"year": year_records, "part": part_records}.get(by)
        records = whole(plan) if whole else group_records(plan, groups)
        records = [job_record(plan, each) for each in programme.jobs] if programme else records
        print_csv(list(records[0]) if records else ["group"], records, results)
    else:
        print_plan(plan, by, groups, parts, programme, results)
    _report_gaps(plan)
    return 0


def _report_gaps(plan: Plan) -> None:
    labels: dict[str, Counter[str]] = {}
    for label, gap, members in core.group_gaps(plan):
        labels.setdefault(gap.message, Counter())[label] += len(members)
    for message, counts in list(labels.items())[:_GAPS_SHOWN]:
        names = "; ".join(label for label, _ in counts.most_common(_NAMES_SHOWN))
        more = Message("and-more", count=len(counts) - _NAMES_SHOWN) if len(counts) > _NAMES_SHOWN else ""
        say(Message("gap-counted", gap=message, count=counts.total(), names=names, more=more))
    if len(labels) > _GAPS_SHOWN:
        say(Message("more-gaps", count=len(labels) - _GAPS_SHOWN))
    for note in filter(None, (*size_notes(plan), horizon_note(plan), backlog_note(plan))):
        say(note)
    if left_out := out_of_scope(plan).total():
        say(Message("out-of-scope", count=left_out))
    undated = sum(each.undated_count for each in (plan.summary, *plan.apart.values()))
    new = Message("undated-counted", undated=undated, start=plan.study.start) if undated else ""
    say(Message("plan-counted", count=len(plan.forecasts), new=new))
