"""A programme as a chart by year."""

from typing import NamedTuple

import numpy as np

from ..method.inputs.impacts import Per
from ..method.plan.programme import Programme


class Bars(NamedTuple):
    """What is funded in each year. Without a budget, today's backlog stands apart."""

    is_money: bool  # or else m²
    replacements: tuple[float, ...]
    upkeep: tuple[float, ...]
    backlog: float


def year_bars(programme: Programme, is_priced: bool) -> Bars:
    """Give the money, or the area where too little is priced for that to mean much."""
    is_money, start = bool(programme.spent.any()) and (is_priced or programme.is_limited), programme.study.start
    stacks, backlog = np.zeros((2, programme.study.period)), 0.0
    for job in (each for each in programme.jobs if each.year is not None):
        amount = job.cost or 0 if is_money else job.size * (job.per is Per.AREA and not job.activity)
        if job.is_backlog and job.year == start and not programme.is_limited:
            backlog += amount
        else:
            stacks[int(bool(job.activity or job.is_decoration)), (job.year or 0) - start] += amount
    return Bars(is_money, tuple(stacks[0].tolist()), tuple(stacks[1].tolist()), backlog)
