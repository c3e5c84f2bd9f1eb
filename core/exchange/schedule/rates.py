"""The import of rates and maintenance from rows."""

from collections.abc import Sequence
from dataclasses import replace

from ...actions.entries import edit_records
from ...fields.table import FIELDS
from ...ifc.encoding.impact_reading import default_basis
from ...library.office_columns import RATE_COLUMNS
from ...library.office_rates import TIMES, read_rates
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS, REPLACEMENT, Impact
from ...method.inputs.inventory import Inventory
from ...method.numbers.currencies import are_different, currency_in
from ...method.numbers.notation import distribution_text, parse_life
from ...method.plan.rates import rates_stated_by
from ...support.messages import Message
from ...support.text import one_line
from ...support.wording import years_text
from ...tables.keyed import BadCell, KeyedTable, Record
from .import_log import ImportLog
from .marks import is_from_model, is_unedited
from .matching import RowMatcher
from .meanings import RATES
from .rows import Row

_SHARED_COLUMNS = tuple(key for key in RATE_COLUMNS if key not in INDICATORS)


def import_rates(
    log: ImportLog, matcher: RowMatcher, row: Row, subject_ids: Sequence[int], *, is_fallback: bool = False
) -> None:
    for key in (each for each in RATES if row.has(each)):
        with log.cell(row, key):
            impact = read_rate(row, key)
            if impact.indicator == COST:
                _refuse_other_currency(log.inventory, row, key)
            for id_ in matcher.holders(subject_ids, FIELDS[keys.IMPACTS].on):
                if not (is_fallback and log.is_claimed(id_, impact.identity)):
                    with log.cell(row, key):
                        _import_rate(log, row, key, id_, impact)


def read_rate(row: Row, key: str) -> Impact:
    """Read one rate of a row, in the same way as a line of an office library."""
    indicator = key if key in INDICATORS else COST
    cells = {each: row.text(each) for each in _SHARED_COLUMNS if row.has(each)} | {indicator: row.figures(key)}
    for time in filter(row.has, TIMES):
        cells[time] = row.figures(time)
        if row.units(time).years not in (None, 1):
            with row.as_bad_cell(time):
                cells[time] = distribution_text(parse_life(cells[time], row.units(time).years or 1))
    if key not in INDICATORS:
        cells = {each: text for each, text in cells.items() if each not in (*TIMES, "activity")}
        cells["phase"] = REPLACEMENT
    table = KeyedTable(row.sheet, {indicator: row.headings.get(key, "")}, (), ())
    try:
        (impact,) = read_rates(table, Record(row.number, cells), row.text("source"), {indicator: row.units(key).rate})
    except BadCell as bad:
        raise row.bad(key if bad.key == indicator else bad.key, bad.cause) from bad
    return replace(impact, source=one_line(impact.source))


def stated_rates(inventory: Inventory, subject_id: int) -> list[Impact]:
    """Return a subject's rates: ours, and those of other tools that none of ours overrides."""
    return sorted((each.impact for each in rates_stated_by(inventory, subject_id)), key=lambda each: each.identity)


def rate_text(impact: Impact) -> str:
    unit, timing = INDICATORS[impact.indicator].unit, impact.timing
    times = " + ".join(f"{each:.10g}" for each in timing)
    cycle = f"every {years_text(timing.cycle)}" + f" ({times})" * (timing.lead_in != round(timing.cycle, 1))
    return " ".join(filter(None, (distribution_text(impact.amount), unit, f"per {impact.per}", cycle * any(timing))))


def rate_marks(impact: Impact) -> dict[str, tuple[str, str]]:
    """Return the marks of the whole rate, under an empty name, and of its parts. The price includes its basis."""
    place = f"{impact.indicator} {impact.phase} {impact.activity}"
    parts = {"price": f"{distribution_text(impact.amount)} per {impact.per}"}
    parts["timing"] = " ".join(f"{each:.6g}" for each in impact.timing)
    return {"": (place, rate_text(impact))} | {name: (f"{place} {name}", text) for name, text in parts.items()}


def _import_rate(log: ImportLog, row: Row, key: str, subject_id: int, impact: Impact) -> None:
    inventory, present = log.inventory, stated_rates(log.inventory, subject_id)
    old = next((each for each in present if each.identity == impact.identity), None)
    # An empty cell changes nothing.
    if not (row.has("per") or row.units(key).rate.per):
        impact = replace(impact, per=old.per if old else default_basis(inventory.subjects[subject_id].kind))
    if old and not any(map(row.has, TIMES)):
        impact = replace(impact, timing=old.timing)
    log.claim(row, key, subject_id, impact.identity, rate_text(impact))
    unedited = {name for name, mark in rate_marks(impact).items() if is_unedited(row, *mark)}
    is_old_source = is_unedited(row, "rate_source", impact.source)
    is_new_source = bool(impact.source) and not is_old_source
    if not old and unedited & {"", "price"} and is_from_model(inventory, row, keys.IMPACTS):
        # The rates of one line share its interval and source, so the edit may have been for another.
        occasions = {(each.phase, each.activity) for each in present if row.has(each.indicator)}
        if (is_new_source or "" not in unedited) and (impact.phase, impact.activity) not in occasions:
            raise row.bad(key, Message("changed-since-export"))
        log.stale_count += 1
        return
    if old and "" not in unedited:
        impact = replace(impact, amount=old.amount, per=old.per) if "price" in unedited else impact
        impact = replace(impact, timing=old.timing) if "timing" in unedited else impact
    text = rate_text(impact)
    label = f"{INDICATORS[impact.indicator].label}, {impact.occasion}"
    was = rate_text(old) if old else ""
    if "" in unedited:
        if old and was != text and is_new_source:
            raise row.bad(key, Message("changed-since-export"))
        if old and (was != text or is_old_source):
            log.stale_count += was != text
            return
    elif old and "price" in unedited and not is_new_source:
        impact = replace(impact, source=old.source)
    elif is_old_source and was != text:  # an edited figure must not keep the citation of the old one
        impact = replace(impact, source="")
    if old and was == text:
        if is_old_source or impact.source in ("", one_line(old.source)):
            return
        label, was, text = f"{label}, source", old.source, impact.source
    edit = edit_records(inventory, subject_id, keys.IMPACTS, add=[replace(impact, source=impact.source or row.source)])
    log.put(edit, impact.identity, label, was, text)


def _refuse_other_currency(inventory: Inventory, row: Row, key: str) -> None:
    currency = inventory.currency
    stated = currency_in(row.text(key), row.text(keys.CURRENCY)) or row.units(key).rate.currency
    if are_different(currency, stated):
        raise row.bad(key, Message("cost-in-other-currency", currency=stated, own=currency))
