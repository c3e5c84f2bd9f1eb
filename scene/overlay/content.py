"""What one 3D View shows. It is worked out once for each change of the scene or the look, and not for each frame."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from bpy.types import Context
from numpy.typing import NDArray

from ...core.display.captions import Caption, weakest_parts
from ...core.display.colouring import Legend
from ...core.display.looks import Look, Tier
from ...core.display.sights import Shown, Spot, legend_of, spots_on
from .. import bodies, changes, snapshot, sync
from ..host import current_host
from ..view import section_height

_GATHERING = 0.5  # seconds in one frame
_FEW = 3


@dataclass(eq=False)
class ViewContent:
    look: Look
    section: float | None
    source: object  # the state of the scene
    gathered: bodies.Gathered
    selected: NDArray[np.int64]  # by session_uid
    drawn: dict[str, Any] = field(default_factory=dict)  # its textures

    @cached_property
    def shown(self) -> list[Shown]:
        return bodies.shown(self.gathered, self.look)

    @cached_property
    def legend(self) -> Legend:
        return legend_of(self.look, self.shown)

    @cached_property
    def outlined(self) -> NDArray[np.int64]:
        """The selection, unless it is the many parts of a finding or a year. Outlines would bury their x-ray."""
        if self.look.view.focus and len(self.selected) > _FEW:
            pairs = zip(self.gathered.chunks, self.shown, strict=True)
            lit = [chunk.uids[each.faces.tiers.max(axis=1) > Tier.SOLID] for (chunk, _), each in pairs]
            return np.setdiff1d(self.selected, np.concatenate([self.selected[:0], *lit]))
        return self.selected

    @cached_property
    def callouts(self) -> list[tuple[Caption, list[Spot]]]:
        """The weakest parts of an x-ray, each with spots on the largest of them."""
        found = weakest_parts(self.look) if self.look.view.is_xray else []
        return [(each.caption, spots_on(self.look, self.shown, each.members, self.section)) for each in found]


_contents: dict[int, ViewContent] = {}  # by view


def content_of(context: Context) -> ViewContent | None:
    """Return the content of the context's 3D View, if that is to show our drawing."""
    space: Any = context.space_data
    look, latest = sync.state.look, snapshot.peek()
    if not (look and latest and space.shading.type == "SOLID" and sync.draws_itself()):
        return None
    if not current_host().has_model() or latest.model_ref() is not current_host().model():
        return None  # another scene or file, until the timer catches up
    old, source = _contents.get(space.as_pointer()), (changes.pending.count, latest, bool(space.local_view))
    if not (old and old.source == source and old.gathered.is_complete):
        gathered = bodies.gather(latest, context, _GATHERING)
        selected = np.array([each.session_uid for each in context.selected_objects], np.int64)
        _contents[space.as_pointer()] = ViewContent(look, section_height(), source, gathered, selected)
    elif old.look is not look or old.section != section_height():
        _contents[space.as_pointer()] = ViewContent(look, section_height(), source, old.gathered, old.selected)
    return _contents[space.as_pointer()]


def forget_contents() -> None:
    _contents.clear()
