"""Reads which element feeds which. It is asked for on demand, so it costs an assessment nothing."""

from collections import defaultdict

from ...method.inputs.flow import Flows
from .. import raw
from ..raw import Model
from .structure import links

_OUTWARDS = {"SOURCE": 1, "SINK": -1}


def read_flows(model: Model) -> Flows:
    """Read the flows, which run from a source port to a sink. One port with a direction is enough to tell."""
    directions = {port.id(): _OUTWARDS.get(raw.text(port, 7), 0) for port in raw.by_type(model, "IfcDistributionPort")}
    owners = dict(links(model, "IfcRelNests"))
    owners |= {port: element for element, port in links(model, "IfcRelConnectsPortToElement")}
    feeds: dict[int, tuple[int, ...]] = defaultdict(tuple)
    undirected: dict[int, tuple[int, ...]] = defaultdict(tuple)
    for other_port, port in links(model, "IfcRelConnectsPorts"):
        one, other = owners.get(port), owners.get(other_port)
        if one is None or other is None or one == other:
            continue
        direction = directions.get(port, 0) - directions.get(other_port, 0)
        if direction > 0:
            feeds[one] += (other,)
        elif direction < 0:
            feeds[other] += (one,)
        else:
            undirected[one] += (other,)
            undirected[other] += (one,)
    return Flows(dict(feeds), dict(undirected))
