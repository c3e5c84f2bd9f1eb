"""print the products of a declaration or a product type, or save a model's type as one"""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from .. import core
from ..core.display.rates import figure_text
from ..core.method.inputs.inventory import Kind
from ..core.support.messages import Message, Refusal
from ..core.support.text import name_key
from ..core.support.wording import years_text
from . import options
from .output import print_csv, print_json, print_table, say


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="ILCD+EPD, openEPD, LCAx, IFC or ifcXML, or a folder of them")
    options.add_format(parser)
    parser.add_argument("--type", metavar="NAME", help="with -o: the type of the model FILE to save")
    parser.add_argument("-o", "--output", metavar="OUT", help="an .ifc or .ifcxml file")


def run(arguments: Namespace, results: TextIO) -> int:
    if arguments.output or arguments.type:
        return _save(arguments)
    products = core.read_products(arguments.file)
    records = [
        {
            "name": each.name,
            "per": each.per and each.per.value,
            "life": each.life and each.life.likely,
            "modules": each.modules,
            "declared_unit": each.declared_unit or None,
            "scenario": each.scenario or None,
            "source": each.source,
        }
        for each in products
    ]
    modules = sorted({module for each in products for module in each.modules})
    if arguments.format == "json":
        print_json({"products": records}, results)
    elif arguments.format == "csv":
        rows = [
            record | {module: each.modules.get(module) for module in modules}
            for record, each in zip(records, products, strict=True)
        ]
        print_csv([*(key for key in records[0] if key != "modules"), *modules], rows, results)
    else:
        lines = [
            (
                *(each.name, each.per or "Unknown", years_text(each.life.likely) if each.life else "Unknown"),
                *(figure_text(each.modules[module]) if module in each.modules else "" for module in modules),
            )
            for each in products
        ]
        print_table(("Product (kg CO2e)", "Per", "Life", *modules), lines, 2, results)
    for each in products:
        if each.scenario:
            say(Message("scenario-taken", product=each.name, scenario=each.scenario))
        if each.modules and not each.per:
            say(Message("product-without-unit", product=each.name))
    return 0


def _save(arguments: Namespace) -> int:
    if not (arguments.output and arguments.type):
        raise Refusal("type-and-output")
    options.check_output(arguments.output, arguments.file)
    model = core.open_model(arguments.file)
    inventory = core.read_inventory(model)
    wanted = (arguments.type, name_key(arguments.type))
    types = [each for each in inventory.of_kind(Kind.TYPE) if each.global_id in wanted or name_key(each.name) in wanted]
    if len(types) != 1:
        raise Refusal("several-types-named" if types else "no-type-named", name=arguments.type)
    core.save_product_type(model, inventory, types[0].id, arguments.output)
    return 0
