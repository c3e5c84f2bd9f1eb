"""What a part feeds, through the ports that connect elements."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Flows(NamedTuple):
    """By element: those that it feeds, and those that it is joined to by ports that state no direction."""

    feeds: Mapping[int, tuple[int, ...]]
    undirected: Mapping[int, tuple[int, ...]]


class Downstream(NamedTuple):
    element_ids: list[int]  # nearest first, without those that the search started from
    not_followed: int  # the elements just beyond connections that state no direction


def find_downstream(flows: Flows, element_ids: Iterable[int]) -> Downstream:
    """Find what these elements feed. A connection with no direction is not followed, since it may lead upstream."""
    reached = list(dict.fromkeys(element_ids))
    seen, starts = set(reached), len(reached)
    for element_id in reached:
        for fed in flows.feeds.get(element_id, ()):
            if fed not in seen:
                seen.add(fed)
                reached.append(fed)
    beyond = {other for element_id in reached for other in flows.undirected.get(element_id, ())} - seen
    return Downstream(reached[starts:], len(beyond))
