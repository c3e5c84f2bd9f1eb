"""Amounts and cycles as people type them, in a dialog or in a library."""

from ..method.inputs.impacts import INDICATORS, Timing, unit_size
from ..method.numbers.distribution import Distribution
from ..method.numbers.notation import parse_life
from ..support.messages import Refusal, about
from .impact_kinds import Amount, check_timing, in_own_unit


def is_blank(typed: object) -> bool:
    return typed is None or not str(typed).strip()


def parse_amount(indicator: str, typed: object, unit: str = "") -> Distribution:
    """Parse and check an amount. A unit that is typed with the number wins over `unit`."""
    kind, text = Amount(indicator), str(typed)
    with about(INDICATORS[indicator].label):
        if is_blank(typed):
            raise Refusal("no-value")
        amount = in_own_unit(kind.parse(text), unit_size(indicator, "" if kind.typed_unit(text) else unit))
        kind.check(amount)
    return amount


def parse_timing(every: object, lead_in: object, duration: object, lead_out: object) -> Timing:
    times = {"Lead-in": lead_in, "Duration": duration, "Lead-out": lead_out}
    if is_blank(every):
        timing = Timing(*(_years(label, typed) for label, typed in times.items()))
    elif not all(map(is_blank, times.values())):
        raise Refusal("interval-and-cycle")
    elif not any(timing := Timing(_years("Interval", every))):
        raise Refusal("interval-too-short")
    check_timing(timing)
    return timing


def _years(label: str, typed: object) -> float:
    with about(label):
        time = None if is_blank(typed) else parse_life(str(typed))
        if time and not time.is_certain:
            raise Refusal("time-is-range", typed=typed)
    return time.likely if time else 0.0
