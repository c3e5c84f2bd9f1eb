"""write a schedule to edit, a survey sheet, a price list, or a COBie workbook"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.support.files import check_ending
from ..core.support.messages import Message
from ..core.support.wording import sentence
from ..core.tables.writing import TABLE_ENDINGS
from . import options
from .loading import load
from .output import print_line, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("-o", "--output", metavar="TABLE", required=True, help="a .xlsx, .ods or .csv file")
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--survey", action="store_true", help="write a sheet of what needs looking at, to fill in on site"
    )
    form.add_argument("--prices", action="store_true", help="write the parts that will be replaced, to be priced")
    form.add_argument("--cobie", action="store_true", help="write COBie, and list the elements that it leaves out")
    parser.add_argument("--update", metavar="WORKBOOK", help="fill in a copy of this COBie workbook; implies --cobie")
    parser.add_argument("--author", default="", help="the CreatedBy of the COBie rows that are added")
    parser.add_argument("--notes", action="store_true", help="put reasons and inspection notes in COBie too")
    options.add_assessing(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_output(arguments.output, arguments.model, arguments.update, *arguments.library or ())
    if arguments.update and (arguments.survey or arguments.prices):
        raise core.Refusal("update-is-for-cobie")
    if not arguments.update:
        check_ending(arguments.output, *TABLE_ENDINGS)
    loaded = load(arguments.model, arguments)
    assessment, exported = core.assess(loaded.inventory, arguments.as_of), None
    with progress():
        if arguments.survey:
            core.export_survey(assessment, arguments.output)
        elif arguments.prices:
            plan = core.plan_building([(loaded.model, assessment)])
            core.export_prices(core.price_lines(plan), plan.study.currency, arguments.output)
        elif arguments.cobie or arguments.update:
            exported = core.export_cobie(
                loaded.model,
                assessment,
                arguments.output,
                update=arguments.update,
                author=arguments.author,
                with_notes=arguments.notes,
            )
        else:
            core.export_schedule(assessment, arguments.output)
    if exported:
        print_line(exported.summary + ":" * bool(exported.left_out), results)
        for each in exported.left_out:
            print_line(f"  {each.global_id} {each.ifc_class} {each.name}".rstrip(), results)
        for note in exported.notes:
            say(sentence(note))
    say(Message("saved", path=arguments.output))
    return 0
