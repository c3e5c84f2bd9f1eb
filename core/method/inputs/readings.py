"""A measured series, and what follows from it. A value covers the interval before its timestamp."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from enum import StrEnum
from functools import cached_property

import numpy as np

from .scales import Gauge

HOUR = 3600
_DAY = 24 * HOUR
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class ReadingKind(StrEnum):
    METER = "meter"  # run hours so far
    HOURS = "hours"  # run hours since the reading before
    STATE = "state"  # 1 for on, 0 for off
    MEASURED = "measured"  # feeds the criterion of the same name


QUANTITY_LABELS = {
    ReadingKind.METER: "Run hours on a meter",
    ReadingKind.HOURS: "Run hours in each interval",
    ReadingKind.STATE: "On or off",
    ReadingKind.MEASURED: "Measured criterion",
}


@dataclass(frozen=True)
class Series:
    """Readings at rising `timestamps`, in seconds since 1970 UTC. A meter's values count on where it rolled over."""

    name: str
    quantity: ReadingKind
    timestamps: tuple[int, ...]
    values: tuple[float, ...]
    gauge: Gauge | None = None

    @property
    def span_text(self) -> str:
        return f"{moment_of(self.timestamps[0]).date()} to {moment_of(self.timestamps[-1]).date()}"

    @cached_property
    def utilization(self) -> float | None:
        """The share of the time spent running. The first reading only opens the record."""
        if self.quantity is ReadingKind.MEASURED:
            return None
        hours, values = np.diff(self.timestamps) / HOUR, np.array(self.values)
        if self.quantity is ReadingKind.METER:
            run = np.diff(values)
            hours, run = hours[run >= 0], run[run >= 0]  # a new part brings a new meter
        else:
            run = values[1:] * hours if self.quantity is ReadingKind.STATE else values[1:]
        return round(min(1.0, float(run.sum() / hours.sum())), 9) if hours.size else None

    @cached_property
    def daily_means(self) -> tuple[tuple[date, float], ...]:
        """The mean of each day, so that one spike, or one busy day of logging, does not decide a trend."""
        days, positions = np.unique(np.array(self.timestamps) // _DAY, return_inverse=True)
        means = np.bincount(positions, self.values) / np.bincount(positions)
        return tuple(zip((moment_of(day * _DAY).date() for day in days.tolist()), means.tolist(), strict=True))


def moment_of(timestamp: int) -> datetime:
    # Not fromtimestamp, which refuses dates before 1970 on Windows.
    return _EPOCH + timedelta(seconds=timestamp)


def timestamp_of(moment: date) -> int:
    """Return seconds since 1970. A day stands for its start, and a time with no zone is in UTC."""
    if not isinstance(moment, datetime):
        return (moment - _EPOCH.date()).days * _DAY
    return round(((moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - _EPOCH).total_seconds())
