"""The range of a life: a product of independent uncertain inputs, or the least of several such products."""

from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple
from zlib import crc32

import numpy as np

from .distribution import Distribution, Floats

_SAMPLES = 20_000
_STEPS = np.linspace(0, 1, 1001)


class Term(NamedTuple):
    """One input of a life. Terms with one name are the same input, and take the same draw."""

    name: str
    number: Distribution
    divides: bool = False

    def effects(self, shares: Floats) -> Floats:
        """Return what the term multiplies the life by at these shares, rising with them."""
        return 1 / self.number.quantiles(1 - shares) if self.divides else self.number.quantiles(shares)

    @property
    def extremes(self) -> tuple[float, float]:
        lowest, highest = self.number.lowest, self.number.highest
        return (1 / highest, 1 / lowest) if self.divides else (lowest, highest)


Product = tuple[Term, ...]


class Spread:
    """The range of a life: exact for one uncertain input, sampled for more. The same inputs give the same figures."""

    def __init__(self, products: tuple[Product, ...]) -> None:
        self._products = products
        self._uncertain = list(dict.fromkeys(term for each in products for term in each if not term.number.is_certain))
        self.lowest, self.highest = (
            round(min(prod(term.extremes[end] for term in each) for each in products), 9) for end in (0, 1)
        )
        self.is_certain = self.lowest == self.highest
        self._is_exact = len(products) == len(self._uncertain) == 1

    def quantile(self, share: float) -> float:
        return self.lowest if self.is_certain else round(float(self.quantiles(np.array([share]))[0]), 9)

    def quantiles(self, shares: Floats) -> Floats:
        if self._is_exact:
            return self._certain_product * self._uncertain[0].effects(shares)
        return np.asarray(np.interp(shares, _STEPS, self._curve))

    def chances(self, lives: Floats) -> Floats:
        """Return, for each life, the chance of one that long or shorter."""
        if self.is_certain:
            return np.asarray(lives >= self.lowest - 1e-9, np.float64)
        if not self._is_exact:
            return np.asarray(np.interp(lives, self._curve, _STEPS, left=0, right=1))
        _, number, divides = self._uncertain[0]
        if divides:
            return 1 - number.chances_of(self._certain_product / np.maximum(lives, 1e-12))
        return number.chances_of(lives / self._certain_product)

    @cached_property
    def mean(self) -> float:
        if self.is_certain:
            return self.lowest
        if len(self._products) > 1:
            return float(self._lives().mean())
        # The inputs are independent, so their means multiply.
        means = (each.effects(_middles()).mean() if each.divides else each.number.mean for each in self._products[0])
        return round(float(prod(means)), 9)

    @cached_property
    def p10(self) -> float:
        return self.quantile(0.1)

    @cached_property
    def p50(self) -> float:
        return self.quantile(0.5)

    @cached_property
    def p90(self) -> float:
        return self.quantile(0.9)

    @cached_property
    def drivers(self) -> list[tuple[str, float]]:
        """Each uncertain input's share of the variance of the life's logarithm, largest first."""
        if self.is_certain:
            return []
        lives = np.log(self._lives())
        weights = {
            term.name: float(np.corrcoef(lives, np.log(term.effects(seeded_shares(term.name))))[0, 1]) ** 2
            for term in self._uncertain
        }
        shares = ((name, weight / sum(weights.values())) for name, weight in weights.items())
        return sorted(shares, key=lambda each: -each[1])

    @cached_property
    def _certain_product(self) -> float:
        return prod(term.extremes[0] for term in self._products[0] if term.number.is_certain)

    @cached_property
    def _curve(self) -> Floats:
        """The sampled quantiles. The samples themselves are not kept: a large model has thousands of spreads."""
        lives = np.sort(self._lives())
        curve = np.interp(_STEPS, _middles(), lives)
        curve[0], curve[-1] = self.lowest, self.highest
        return np.asarray(np.clip(curve, self.lowest, self.highest))

    def _lives(self) -> Floats:
        drawn = {term: term.effects(seeded_shares(term.name)) for term in self._uncertain}
        lives = np.full(_SAMPLES, np.inf)
        for product in self._products:
            lives = np.minimum(lives, prod(drawn.get(term, term.extremes[0]) for term in product))
        return lives


@lru_cache(maxsize=8192)
def spread_of(*products: Product) -> Spread:
    return Spread(products)


@lru_cache(maxsize=1)
def _middles() -> Floats:
    return (np.arange(_SAMPLES, dtype=np.float64) + 0.5) / _SAMPLES


@lru_cache(maxsize=64)
def seeded_shares(name: str) -> Floats:
    """Return evenly spaced chances, shuffled by a seed that belongs to the input, not to the element or the model."""
    return np.random.RandomState(crc32(name.encode())).permutation(_middles())
