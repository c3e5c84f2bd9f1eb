"""The rates and maintenance of an office library. One line holds those of one phase or activity."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..fields.impact_kinds import Amount, Impacts, in_own_unit
from ..fields.impact_parsing import parse_amount, parse_timing
from ..method.inputs.impacts import INDICATORS, MAINTENANCE, Impact, Per, Timing, parse_per, parse_phase, phase_label
from ..method.numbers.notation import distribution_text
from ..support.messages import Message, Refusal
from ..support.text import one_line
from ..tables.keyed import KeyedTable, Record
from ..tables.qualifiers import RateUnit
from .office_columns import NO_NUMBER

TIMES = ("every", *Timing._fields)


def continues_row(record: Record) -> bool:
    """Tell whether a line holds more rates for the row above. A total under the table names no phase or activity."""
    cells = record.cells
    return not (cells["component"] or cells.get("life")) and bool(cells.get("phase") or cells.get("activity"))


def read_rates(table: KeyedTable, record: Record, source: str, units: Mapping[str, RateUnit]) -> list[Impact]:
    """Read the rates of one line. `units` are what the heading of each indicator's column says."""
    cells = {key: text for key, text in record.cells.items() if text.lower() not in NO_NUMBER}
    activity, times = one_line(cells.get("activity")), [cells.get(key) for key in TIMES]
    source = cells.get("rate_source", source)
    impacts = []
    for indicator in (each for each in INDICATORS if each in cells):
        column = indicator
        try:
            size, basis, _ = units[indicator]
            amount = parse_amount(indicator, cells[indicator])
            amount = amount if Amount(indicator).typed_unit(cells[indicator]) else in_own_unit(amount, size)
            column = "per" if "per" in cells else indicator
            per = basis or parse_per(cells.get("per", Per.ITEM))
            if basis and "per" in cells and parse_per(cells["per"]) != per:
                raise Refusal("basis-differs-from-column", heading=table.headings[indicator], per=per)
            column = "phase"
            phase = parse_phase(cells.get("phase", MAINTENANCE if activity or any(times) else ""))
            column = next((key for key in (*TIMES, "activity") if key in cells), column)
            impact = Impact(indicator, amount, phase, per, source, activity, parse_timing(*times))
            Impacts().check_record(impact)
        except Refusal as refusal:
            raise table.refusal(record, column, refusal.__cause__ or refusal) from refusal
        impacts.append(impact)
    if activity and not impacts:
        raise table.refusal(record, "activity", Message("activity-needs-impact", activity=activity))
    return impacts


def rate_lines(impacts: Sequence[Impact]) -> Iterator[dict[str, object]]:
    """Yield the lines that `read_rates` reads back, as cells by column."""
    groups: dict[Impact, list[Impact]] = defaultdict(list)
    for each in impacts:
        groups[replace(each, indicator=impacts[0].indicator, amount=impacts[0].amount)].append(each)
    for common, group in groups.items():
        timing, amounts = common.timing, {each.indicator: each.amount for each in group}
        times = {"every": timing.cycle} if timing.lead_in == timing.cycle else timing._asdict()
        yield {
            "phase": phase_label(common.phase),
            "activity": common.activity,
            "per": common.per.value,
            "rate_source": common.source,
            **{key: years for key, years in times.items() if years},
            **{name: each.likely if each.is_certain else distribution_text(each) for name, each in amounts.items()},
        }
