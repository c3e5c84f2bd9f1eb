"""The options beside the design."""

from ..display.options import comparison_notes, option_rows
from ..method.inputs.impacts import CARBON
from .charts import line_chart
from .content import Building
from .figures import unit_of
from .markup import Section, note, tag
from .tables import Cell, HtmlColumn, HtmlRow, table


def options_section(building: Building) -> Section | None:
    if (comparison := building.options) is None:
        return None
    study, sides = comparison.study, comparison.sides
    scope, *remarks = comparison_notes(comparison)
    rows: list[HtmlRow] = [
        (label, *(Cell(tag("b", text) if at == best else text) for at, text in enumerate(cells)))
        for label, cells, best in option_rows(comparison)
    ]
    width = min(22, 75 // len(sides))
    columns = (
        HtmlColumn("Compared", 100 - width * len(sides)),
        *(HtmlColumn(each.name, width, True) for each in sides),
    )
    money = "discounted" if study.discount_rate else "not discounted"
    content = [
        tag(
            "p",
            scope,
            " An option pays back in the year from which it has cost, or emitted, less than the design."
            " The best figure is in bold.",
        ),
        table("Options", columns, rows, has_filter=False),
        note(" ".join(remarks)) if remarks else None,
        line_chart(f"Cost so far, {money}", study.currency, study.years, [(each.name, each.cost) for each in sides]),
        line_chart("Carbon so far", unit_of(study, CARBON), study.years, [(each.name, each.carbon) for each in sides]),
    ]
    return Section("options", "Options", content)
