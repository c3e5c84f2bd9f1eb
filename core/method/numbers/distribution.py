"""The three forms of a number in ISO 15686-4 clause 9: certain, triangular and cumulative table."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...support.messages import Refusal

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Triangle:
    """Lowest, most likely and highest value. A certain number has all three equal."""

    lowest: float
    likely: float
    highest: float

    def __post_init__(self) -> None:
        if not self.lowest <= self.likely <= self.highest:
            raise Refusal("triangle-out-of-order", lowest=self.lowest, likely=self.likely, highest=self.highest)

    @property
    def is_certain(self) -> bool:
        return self.lowest == self.highest

    @property
    def mean(self) -> float:
        return (self.lowest + self.likely + self.highest) / 3

    def chances_of(self, numbers: Floats) -> Floats:
        """Return, for each number, the chance of that number or less."""
        width, within = self.highest - self.lowest, np.clip(numbers, self.lowest, self.highest)
        rising, falling = ((width * side) or 1 for side in (self.likely - self.lowest, self.highest - self.likely))
        below, above = (within - self.lowest) ** 2 / rising, 1 - (self.highest - within) ** 2 / falling
        return np.where(numbers < self.likely, below, above)

    def scaled(self, by: float) -> Triangle:
        return Triangle(self.lowest * by, self.likely * by, self.highest * by)

    def quantiles(self, shares: Floats) -> Floats:
        width = self.highest - self.lowest
        rising, falling = self.likely - self.lowest, self.highest - self.likely
        return np.where(
            shares * width < rising,
            self.lowest + np.sqrt(shares * width * rising),
            self.highest - np.sqrt((1 - shares) * width * falling),
        )


@dataclass(frozen=True, slots=True)
class CumulativeTable:
    """Rising values, each with the chance (0 to 1) of that value or less. Linear between the points."""

    values: tuple[float, ...]
    chances: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.values) != len(self.chances) or len(self.values) < 2:
            raise Refusal("table-too-short")
        if not all(a < b for a, b in pairwise(self.values)):
            raise Refusal("table-values-fall")
        if not all(a <= b for a, b in pairwise((0.0, *self.chances))):
            raise Refusal("table-chances-fall")
        if abs(self.chances[-1] - 1) > 1e-6:
            raise Refusal("table-not-complete", percent=self.chances[-1] * 100)

    @property
    def lowest(self) -> float:
        return self.values[0]

    @property
    def likely(self) -> float:
        """The median, which stands for a table."""
        return float(self.quantiles(np.array([0.5]))[0])

    @property
    def highest(self) -> float:
        return self.values[-1]

    @property
    def is_certain(self) -> bool:
        return False

    @property
    def mean(self) -> float:
        steps = zip(pairwise(self.values), pairwise(self.chances), strict=True)
        return self.chances[0] * self.lowest + sum((a + b) / 2 * (to - start) for (a, b), (start, to) in steps)

    def chances_of(self, numbers: Floats) -> Floats:
        return np.asarray(np.interp(numbers, self.values, self.chances, left=0, right=1))

    def scaled(self, by: float) -> CumulativeTable:
        return CumulativeTable(tuple(value * by for value in self.values), self.chances)

    def quantiles(self, shares: Floats) -> Floats:
        return np.asarray(np.interp(shares, self.chances, self.values))


Distribution = Triangle | CumulativeTable


def certain(number: float) -> Triangle:
    return Triangle(number, number, number)


def bounded(lowest: float | None, likely: float | None, highest: float | None) -> Triangle | None:
    """Make a triangle from the corners that are known. Two bounds peak at their midpoint; a lone one is certain."""
    if likely is None:
        bounds = [bound for bound in (lowest, highest) if bound is not None]
        if not bounds:
            return None
        likely = sum(bounds) / len(bounds)
    return Triangle(likely if lowest is None else lowest, likely, likely if highest is None else highest)


def tabulated(values: list[float], probabilities: list[float]) -> CumulativeTable:
    """Make a table whose probabilities are percent if any is above 1, and fractions otherwise."""
    whole = 100 if any(probability > 1 for probability in probabilities) else 1
    return CumulativeTable(tuple(values), tuple(round(probability / whole, 12) for probability in probabilities))
