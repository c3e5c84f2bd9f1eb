"""The range of a product of independent uncertain inputs."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np

from .distribution import Distribution, Floats

_SAMPLES = 20_000
_PERCENTILES = np.array([0.1, 0.5, 0.9])


class Product(NamedTuple):
    """Each term is a field's key, its distribution, and whether it divides."""

    terms: tuple[tuple[str, Distribution, bool], ...]


class Spread(NamedTuple):
    p10: float
    p50: float
    p90: float
    lowest: float
    highest: float


@lru_cache(maxsize=8192)
def spread_of(product: Product) -> Spread:
    """Exact for one uncertain term; sampled for more. The same inputs always give the same figures."""
    uncertain = sum(not number.is_certain for _, number, _ in product.terms)
    lowest = highest = 1.0
    lives: Floats = np.ones(1)
    for key, number, divides in product.terms:
        if number.is_certain:
            drawn = np.array([number.likely])
        else:
            drawn = number.quantiles(_shares(key) if uncertain > 1 else 1 - _PERCENTILES if divides else _PERCENTILES)
        lives = lives / drawn if divides else lives * drawn
        lowest *= 1 / number.highest if divides else number.lowest
        highest *= 1 / number.lowest if divides else number.highest
    percentiles = np.quantile(lives, _PERCENTILES) if uncertain > 1 else np.broadcast_to(lives, 3)
    return Spread(*(round(float(life), 9) for life in (*percentiles, lowest, highest)))


@cache
def _shares(key: str) -> Floats:
    """Evenly spaced chances, shuffled by a seed that belongs to the field, not to the element or the model."""
    return np.random.RandomState(crc32(key.encode())).permutation((np.arange(_SAMPLES) + 0.5) / _SAMPLES)
