"""The models that are linked to the open one. Each is read once, and again when its file changes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.ifc.raw import Model
from ..core.method.numbers.distribution import Floats
from ..core.support.messages import Message, Refusal

if TYPE_CHECKING:
    from ..core.building.linking import LinkedModel


class ModelLink(NamedTuple):
    path: Path
    shift: tuple[float, ...] = tuple(np.eye(4).ravel().tolist())  # how the user has moved it in the scene, by rows
    is_visible: bool = True


class ReadLinks(NamedTuple):
    models: tuple[LinkedModel, ...] = ()
    positions: tuple[int, ...] = ()  # of each among the host's links
    problems: tuple[str, ...] = ()  # of those that cannot be read


_read: dict[tuple[Path, int], tuple[object, LinkedModel]] = {}  # a file may be linked in several places


def read_links(links: Sequence[ModelLink], host: Model, scene_frame: Floats) -> ReadLinks:
    """A link that cannot be read is left out, and takes nothing else with it."""
    keys = [(link.path, [each.path for each in links[:at]].count(link.path)) for at, link in enumerate(links)]
    for key in _read.keys() - keys:
        del _read[key]
    models, positions, problems = [], [], []
    for at, link in enumerate(links):
        from ..core.ifc.read.georeference import frame_between

        try:
            models.append(linked := open_link(*keys[at]))
        except Refusal as refusal:
            problems.append(Message("link-not-read", name=link.path.name, cause=refusal))
            continue
        positions.append(at)
        moved = np.linalg.solve(scene_frame, np.reshape(link.shift, (4, 4)) @ scene_frame)
        linked.matrix = moved @ frame_between(linked.model, host)
    return ReadLinks(tuple(models), tuple(positions), tuple(problems))


def open_link(path: Path, copy: int = 0) -> LinkedModel:
    from ..core.building.linking import LinkedModel

    key, stamp = (path, copy), path.is_file() and (path.stat().st_mtime_ns, path.stat().st_size)
    if key not in _read or _read[key][0] != stamp:
        _read[key] = stamp, LinkedModel(path)
    return _read[key][1]


def forget() -> None:
    _read.clear()
