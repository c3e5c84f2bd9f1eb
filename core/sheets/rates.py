"""Takes a row's rates and maintenance."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ..actions.criteria import tidy
from ..actions.entries import edit_records
from ..exchange.tables import BadCell, Record, Sheet
from ..ifc.fields import FIELDS
from ..ifc.impact_reading import default_basis
from ..library.office_columns import RATE_COLUMNS
from ..library.office_rates import read_rates
from ..method import keys
from ..method.charges import stated_charges
from ..method.impacts import COST, INDICATORS, REPLACEMENT, Impact, phase_label
from ..method.inventory import Inventory
from ..method.notation import distribution_text, time_unit
from ..method.years import years_text
from .marks import is_unedited
from .matching import Matcher
from .meanings import RATES, bracketed
from .rows import Row
from .tally import Tally

_TIMES = ("every", "lead_in", "duration", "lead_out")
_FRAME = tuple(key for key in RATE_COLUMNS if key not in INDICATORS)
# Only these are taken for currencies, since a heading may as well end in VAT.
_CURRENCY = re.compile(r"[€£]|(?<![A-Z])(?:EUR|GBP|USD|CHF|SEK|NOK|DKK|PLN|CZK|CAD|AUD|NZD|JPY)(?![A-Z])")
_CODES = {"€": "EUR", "£": "GBP"}


def take_rates(tally: Tally, matcher: Matcher, row: Row, subject_ids: Sequence[int], *, yields: bool = False) -> None:
    for key in (each for each in RATES if row.has(each)):
        with tally.cell(row, key):
            impact = read_rate(row, key)
            if impact.indicator == COST:
                _refuse_other_currency(tally.inventory, row, key)
            for id_ in matcher.holders(subject_ids, FIELDS[keys.IMPACTS].on):
                if not (yields and tally.is_claimed(id_, impact.identity)):
                    with tally.cell(row, key):
                        _take(tally, row, key, id_, impact)


def read_rate(row: Row, key: str) -> Impact:
    """A row reads as a line of an office library does."""
    indicator = key if key in INDICATORS else COST
    cells = {each: row.text(each) for each in _FRAME if row.has(each)} | {indicator: row.figures(key)}
    for time in filter(row.has, _TIMES):
        is_bare = time_unit(row.unit(time)) and not re.search(r"[^\W\d]", row.text(time))
        cells[time] = f"{row.figures(time)} {row.unit(time)}" if is_bare else row.figures(time)
    if key not in INDICATORS:
        cells = {each: text for each, text in cells.items() if each not in (*_TIMES, "activity")}
        cells["phase"] = REPLACEMENT
    sheet = Sheet(row.sheet, {indicator: bracketed(row.headings.get(key, ""))}, (), ())
    try:
        (impact,) = read_rates(sheet, Record(row.number, cells), row.text("source"))
    except BadCell as bad:
        raise row.bad(key if bad.key == indicator else bad.key, bad.cause) from bad
    return replace(impact, source=tidy(impact.source))


def stated_rates(inventory: Inventory, subject_id: int) -> list[Impact]:
    """Ours, and those of other tools that none of ours stands in front of."""
    return sorted((each.impact for each in stated_charges(inventory, subject_id)), key=lambda each: each.identity)


def rate_text(impact: Impact) -> str:
    unit, timing = INDICATORS[impact.indicator].unit, impact.timing
    times = " + ".join(f"{each:.10g}" for each in timing)
    cycle = f"every {years_text(timing.cycle)}" + f" ({times})" * (timing.lead_in != round(timing.cycle, 1))
    return " ".join(filter(None, (distribution_text(impact.amount), unit, f"per {impact.per}", cycle * any(timing))))


def rate_mark(impact: Impact) -> tuple[str, str]:
    return f"{impact.indicator} {impact.phase} {impact.activity}", rate_text(impact)


def _take(tally: Tally, row: Row, key: str, subject_id: int, impact: Impact) -> None:
    inventory = tally.inventory
    old = next((each for each in stated_rates(inventory, subject_id) if each.identity == impact.identity), None)
    # An empty cell changes nothing.
    if not (row.has("per") or re.search(r"[(\[].*(/|\bper\b)", bracketed(row.headings.get(key, "")))):
        impact = replace(impact, per=old.per if old else default_basis(inventory.subjects[subject_id].kind))
    if old and not any(map(row.has, _TIMES)):
        impact = replace(impact, timing=old.timing)
    text = rate_text(impact)
    tally.claim(row, key, subject_id, impact.identity, text)
    label = f"{INDICATORS[impact.indicator].label}, {impact.activity or phase_label(impact.phase).lower()}"
    was = rate_text(old) if old else ""
    is_old_source = is_unedited(row, "rate_source", impact.source)
    if is_unedited(row, *rate_mark(impact)):
        if old and (was != text or is_old_source):
            tally.overtaken_count += was != text
            return
    elif is_old_source and was != text:  # an edited figure must not keep the citation of the old one
        impact = replace(impact, source="")
    if old and was == text:
        if is_old_source or impact.source in ("", tidy(old.source)):
            return
        label, was, text = f"{label}, source", old.source, impact.source
    edit = edit_records(inventory, subject_id, keys.IMPACTS, add=[replace(impact, source=impact.source or row.source)])
    tally.put(edit, impact.identity, label, was, text)


def _refuse_other_currency(inventory: Inventory, row: Row, key: str) -> None:
    texts = (inventory.currency, f"{row.text(key)} {row.text(keys.CURRENCY)} {row.headings.get(key)}")
    own, stated = (_CURRENCY.search(text.upper()) for text in texts)
    if own and stated and _CODES.get(own[0], own[0]) != _CODES.get(stated[0], stated[0]):
        raise row.bad(key, f"it is in {stated[0]}, and the project's costs are in {own[0]}; nothing is converted")
