"""A model's cost schedules as a library of rates."""

from ..ifc.raw import Model
from ..ifc.read.cost_items import read_cost_items
from ..method.inputs.impacts import COST, Impact
from ..method.numbers.distribution import certain
from ..support.text import one_line
from .office_rules import OfficeRule
from .records import Library, LibraryRow


def cost_schedule_library(model: Model) -> Library:
    """An item goes to what it is assigned to, or else to the parts of its name. A lump sum is a row with no rate."""
    rows, rules = [], []
    for number, item in enumerate(read_cost_items(model), 1):
        name, price = one_line(item.name), certain(float(f"{item.price:.10g}"))
        rates = (Impact(COST, price, per=item.per, source=one_line(f"{item.schedule}, {name}")),) if item.per else ()
        rows.append(LibraryRow(one_line(item.schedule), str(number), name, None, impacts=rates))
        rules += [(OfficeRule(global_ids=item.global_ids), rows[-1])] * bool(item.global_ids)
    return Library("Cost schedules", "The model's cost schedules", "", tuple(rows), tuple(rules))
