"""Set and remove rates and maintenance."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..fields.impact_parsing import is_blank, parse_amount, parse_timing
from ..fields.table import FIELDS
from ..ifc.encoding.impact_reading import default_basis
from ..method.inputs import keys
from ..method.inputs.carbon import is_generic
from ..method.inputs.impacts import CARBON, COST, MAINTENANCE, Impact, parse_indicator, parse_per, parse_phase
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change
from ..method.plan.rates import StatedRate
from ..support.messages import Refusal
from ..support.text import is_placeholder, one_line, squash
from .entries import edit_records, own_records
from .row_rates import as_own
from .values import checked_parts


def rate_id(subject_id: int, impact: Impact, part: str = "") -> str:
    """Return an id such as `41/rate/PRODUCTION/Cost`, or `41/activity/repainting` for all of an activity's impacts."""
    return keys.of_part(f"{subject_id}/{_row_key(impact)}", part)


def set_rate(
    inventory: Inventory,
    subject_ids: Iterable[int],
    indicator: str,
    amount: object,
    *,
    phase: str = "production",
    per: str = "",
    unit: str = "",
    source: str = "",
    replacing: str = "",
    part: str = "",
) -> Change:
    """Give occurrences, types or materials a rate, in the place of theirs for that indicator and phase.

    It is per item, or for a material per m³, unless `per` says otherwise. A rate of a phase in use is yearly.
    `replacing` is the identifier of a row that is being edited. With a `part`, it is for that layer alone.

    >>> set_rate(inventory, [window_type.id()], "cost", "400; 450; 520", per="m2", source="Quote of 3 May")
    >>> set_rate(inventory, [brick.id()], "carbon", 0.21, per="kg", source="Product declaration")
    """
    parts, notes = checked_parts(inventory, subject_ids, FIELDS[keys.IMPACTS], part)
    name = parse_indicator(indicator)
    rate = Impact(name, parse_amount(name, amount, unit), parse_phase(phase), source=one_line(source))
    return _set(inventory, parts, [rate], per, replacing) + Change(notes=notes)


def set_maintenance(
    inventory: Inventory,
    subject_ids: Iterable[int],
    name: str,
    *,
    every: object = "",
    cost: object = "",
    carbon: object = "",
    others: Mapping[str, object] | None = None,
    per: str = "",
    source: str = "",
    lead_in: object = "",
    duration: object = "",
    lead_out: object = "",
    phase: str = MAINTENANCE,
    replacing: str = "",
    part: str = "",
) -> Change:
    """Give occurrences, types or materials a recurring activity, in the place of any of that name.

    Give its interval as `every`, or the three times of ISO 15686-4 clause 8.3. With none it is yearly.
    On an occurrence, a cost of 0 switches off its type's activity of that name.

    >>> set_maintenance(inventory, [window_type.id()], "Repainting", every=6, cost=45, carbon=1.5, per="m2")
    """
    parts, notes = checked_parts(inventory, subject_ids, FIELDS[keys.IMPACTS], part)
    if not squash(name) or is_placeholder(name):
        raise Refusal("activity-needs-name")
    typed = {COST: cost, CARBON: carbon}
    typed |= {parse_indicator(word): each for word, each in (others or {}).items() if not is_blank(each)}
    if not (amounts := {each: parse_amount(each, text) for each, text in typed.items() if not is_blank(text)}):
        raise Refusal("activity-needs-impact", activity=name.strip())
    timing = parse_timing(every, lead_in, duration, lead_out)
    name, phase, source = one_line(name), parse_phase(phase), one_line(source)
    impacts = [Impact(*each, phase, source=source, activity=name, timing=timing) for each in amounts.items()]
    return _set(inventory, parts, impacts, per, replacing) + Change(notes=notes)


def remove_rate(inventory: Inventory, identifier: str) -> Change:
    """Remove a rate, or a whole activity, by the identifier of its row."""
    subject_id, row_key = _find_row(inventory, identifier)
    key = keys.of_part(keys.IMPACTS, keys.split(identifier)[1])
    removed = [each for each in own_records(inventory, subject_id, key) if _row_key(each) == row_key]
    if not removed:
        raise Refusal("foreign-rate", kept_in=inventory.stated(subject_id)[keys.FOREIGN_IMPACTS].stored_in)
    return Change((edit_records(inventory, subject_id, key, remove=removed),))


def _row_key(impact: Impact) -> str:
    return f"activity/{squash(impact.activity)}" if impact.activity else f"rate/{impact.phase}/{impact.indicator}"


def _find_row(inventory: Inventory, identifier: str) -> tuple[int, str]:
    row, part = keys.split(identifier)
    subject, _, row_key = row.partition("/")
    for key in (keys.IMPACTS, keys.FOREIGN_IMPACTS) if subject.isdecimal() else ():
        if row_key in map(_row_key, own_records(inventory, int(subject), keys.of_part(key, part))):
            return int(subject), row_key
    raise Refusal("no-such-rate", identifier=identifier)


def _set(inventory: Inventory, parts: dict[int, str], impacts: list[Impact], per: str, replacing: str) -> Change:
    row_keys = {_row_key(impacts[0]), *([_find_row(inventory, replacing)[1]] if replacing else [])}
    edits = []
    for subject_id, part in parts.items():
        key = keys.of_part(keys.IMPACTS, part)
        basis = parse_per(per) if per.strip() else default_basis(inventory.subjects[subject_id].kind)
        removed = [each for each in own_records(inventory, subject_id, key) if _row_key(each) in row_keys]
        # Another tool's impact in use can have a cycle and no name. A new amount does not make it yearly.
        timings = {each.identity: each.timing for each in removed if not each.activity}
        added = [replace(each, per=basis, timing=timings.get(each.identity, each.timing)) for each in impacts]
        if any(each.topic == (CARBON, None) for each in (StatedRate(impact, subject_id) for impact in added)):
            # The generic modules stay beside one that is edited, and give way to a figure that is new.
            generic = [each for each in own_records(inventory, subject_id, key) if is_generic(each)]
            added = [as_own(each) for each in (*(one for one in generic if replacing and one not in removed), *added)]
            removed += generic
        edits.append(edit_records(inventory, subject_id, key, add=added, remove=removed))
    return Change(tuple(edits))
