"""Decides for each element whether it gets one life, or a life on each of its materials.

A material's life reaches every element that uses it. So a material is filled only if each of its other users can be
given a life of its own, which hides the material's.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from ..method.inputs.inventory import Inventory, Layer
from ..method.inputs.roles import BUILT_OF, ROOFS, ClassGroup
from ..method.lives.build_up import layers_from_outside
from ..method.lives.enduring import enduring_row
from ..method.lives.role_rules import is_in_scope
from .facts import Describer, Facts
from .life_gaps import LifeGaps
from .matching import Fit, LibraryMatcher, Ranking, sorted_matches
from .records import Match

_LAYERED_CLASSES = {"Wall", "Slab", "Roof", "Covering", "Plate", "Pavement", "BuildingElementPart"}
_FABRIC = {ClassGroup.FRAME, ClassGroup.WALL, ClassGroup.FLOOR, ClassGroup.ROOF, ClassGroup.ROOFING, ClassGroup.FINISH}
_MOST_UNKNOWN = 1 / 3  # of the thickness; with more, the layers that are known do not speak for the element


class Use(NamedTuple):
    """A material in one place of one build-up."""

    layer: Layer
    ranking: Ranking
    is_guess: bool = False  # an unrecognised core, which takes the row of its element


@dataclass(eq=False)
class ElementGroup:
    """Elements with the same facts and build-up."""

    facts: Facts
    class_group: ClassGroup
    ranking: Ranking
    uses: list[Use]
    is_layered: bool
    can_be_whole: bool
    by_material: bool = False
    element_ids: list[int] = field(default_factory=list)


@dataclass
class MaterialPlan:
    matches: tuple[Match, ...]
    element_ids: list[int] = field(default_factory=list)
    guarded_ids: list[int] = field(default_factory=list)


class Placer:
    def __init__(self, inventory: Inventory, matcher: LibraryMatcher, gaps: LifeGaps) -> None:
        self.inventory, self.matcher, self.gaps = inventory, matcher, gaps
        self.describer = Describer(inventory, matcher.named_ids)
        self.groups = self._groups()
        self.users: dict[int, list[ElementGroup]] = defaultdict(list)
        for group in self.groups:
            for material_id in dict.fromkeys(use.layer.material_id for use in group.uses):
                if material_id is not None and material_id not in gaps.with_life:
                    self.users[material_id].append(group)
        self.materials = self._settle()

    def _groups(self) -> list[ElementGroup]:
        inventory, gaps = self.inventory, self.gaps
        groups: dict[tuple[object, ...], ElementGroup] = {}
        for element_id in filter(partial(is_in_scope, inventory), gaps.open_ids):
            element = inventory.elements[element_id]
            facts, layers = self.describer.element(element_id), layers_from_outside(inventory, element_id)
            key = (facts, layers, element.build_up.is_layered, element.class_group, gaps.is_free(element_id))
            if key not in groups:
                solid = tuple(layer for layer in layers if not layer.is_air)
                is_layered = is_built_up(facts, element.build_up.is_layered, solid)
                is_fabric = element.class_group in _FABRIC or facts.classes[0] == "BuildingElementPart"
                ranking = self.matcher.rank(facts, is_fabric and len(solid) == 1)
                groups[key] = self._group(
                    facts, element.class_group, ranking, solid, is_layered, gaps.is_free(element_id)
                )
            groups[key].element_ids.append(element_id)
        return list(groups.values())

    def _group(
        self,
        facts: Facts,
        class_group: ClassGroup,
        ranking: Ranking,
        layers: tuple[Layer, ...],
        is_layered: bool,
        is_free: bool,
    ) -> ElementGroup:
        rank = self.matcher.rank if is_layered else self.matcher.rank_exact
        uses = [Use(layer, rank(self.describer.layer(facts, layers, index))) for index, layer in enumerate(layers)]
        known = [use for use in uses if use.ranking.matches]
        # A "tiled roof" is its tiles, even if its one material is the timber under them.
        is_named_roof = class_group in ROOFS and ranking.is_particular and ranking.fit is Fit.DESCRIBES
        if (
            len(layers) == 1
            and not (ranking.is_office or is_named_roof)
            and (skin := self._skin(facts, layers, is_layered))
        ):
            ranking = skin._replace(matches=sorted_matches(skin.matches + ranking.matches))
        unknown = [use for use in uses if not use.ranking.matches and not use.ranking.thing]
        if is_layered and known and ranking.matches and _share(unknown, uses) > _MOST_UNKNOWN:
            core = max(unknown, key=lambda use: use.layer.thickness or 0)
            guesses = tuple(
                Match(each.row, round(each.confidence / 2, 2), f"Unrecognised core, so by its element. {each.because}")
                for each in ranking.matches
            )
            uses[uses.index(core)] = Use(core.layer, Ranking(guesses, Fit.STAND_IN), is_guess=True)
        group = ElementGroup(facts, class_group, ranking, uses, is_layered, is_free and bool(ranking.matches))
        group.by_material = self._prefers_materials(group)
        return group

    def _skin(self, facts: Facts, layers: tuple[Layer, ...], is_layered: bool) -> Ranking | None:
        """Return the ranking of an element's one material, if the element is only that: a "floor" that is carpet."""
        if not is_layered and (facts.classes[0] not in ("Wall", "Slab", "Roof") or "load_bearing" in facts.flags):
            return None
        ranking = self.matcher.rank(self.describer.layer(facts, layers, 0))
        if not ranking.matches or not ranking.thing or ranking.thing.is_core:
            return None
        # With no thickness to go by, "paint" or "plaster" is more likely a look than all there is.
        is_look = ranking.thing.is_look or (facts.classes[0] == "Wall" and not ranking.thing.is_fabric)
        return ranking if (is_layered and layers[0].thickness) or not is_look else None

    def _prefers_materials(self, group: ElementGroup) -> bool:
        if group.ranking.is_exact and group.can_be_whole:
            return False
        if any(use.ranking.is_exact for use in group.uses):
            return group.is_layered or group.class_group in _FABRIC or not group.can_be_whole
        if group.ranking.is_office and group.can_be_whole:
            return group.is_layered and any(use.ranking.is_office for use in group.uses)
        return group.is_layered

    def _settle(self) -> dict[int, MaterialPlan]:
        """Plan the materials, and again while any element leaves its layers, which changes what they are used for."""
        while True:
            plans = {id_: plan for id_, users in self.users.items() if (plan := self._plan(id_, users))}
            leaving = [g for g in self.groups if g.by_material and g.can_be_whole and not self._is_served(g, plans)]
            if not leaving:
                return plans
            for group in leaving:
                group.by_material = False

    def _is_served(self, group: ElementGroup, plans: dict[int, MaterialPlan]) -> bool:
        served = [use for use in group.uses if use.layer.material_id in plans]
        if any(use.ranking.is_exact for use in served):
            return True
        if len(group.uses) == 1 and served:
            # The element says more than its one material does: a concrete wall may be a foundation.
            plan = plans[served[0].layer.material_id or 0]
            return served[0].ranking.is_office or plan.matches[0].row == group.ranking.matches[0].row
        # Soil and gravel are recognised and have no life, so they count neither way.
        counted = [use for use in group.uses if use.ranking.matches or not use.ranking.thing]
        missing = [use for use in counted if use not in served]
        return bool(served) and _share(missing, counted) <= _MOST_UNKNOWN

    def _plan(self, material_id: int, users: list[ElementGroup]) -> MaterialPlan | None:
        uses = [(g, use) for g in users if g.by_material for use in g.uses if use.layer.material_id == material_id]
        known = [(group, use) for group, use in uses if use.ranking.matches]
        if not known or (all(use.is_guess for _, use in known) and len(known) < len(uses)):
            return None
        plan = MaterialPlan(_agreed(known))
        is_exact = any(use.ranking.is_exact for _, use in known)
        is_fabric = any(use.ranking.thing and use.ranking.thing.is_fabric for _, use in known)
        for group in users:
            is_harmless = is_fabric and len(group.uses) == 1 and group.class_group in (*_FABRIC, ClassGroup.OTHER)
            if group.by_material or (not group.can_be_whole and (is_harmless or is_exact)):
                plan.element_ids += group.element_ids
            elif not group.can_be_whole:
                return None
            elif not is_harmless:
                plan.guarded_ids += group.element_ids
        return plan


def is_built_up(facts: Facts, has_layer_set: bool, layers: tuple[Layer, ...]) -> bool:
    """Tell whether an element has layers. Reference View lists a wall's as constituents; a landing has its stair's."""
    if has_layer_set:
        return facts.classes[0] in _LAYERED_CLASSES
    return len(layers) > 1 and facts.classes[0] in ("Wall", "Slab", "Roof") and facts.predefined != "LANDING"


def _share(some: list[Use], uses: list[Use]) -> float:
    whole = sum(use.layer.thickness or 0 for use in uses)
    return sum(use.layer.thickness or 0 for use in some) / whole if whole else len(some) / len(uses)


def _agreed(uses: list[tuple[ElementGroup, Use]]) -> tuple[Match, ...]:
    """Rank a material's rows. It holds one life, so its commonest use decides, and the rows of other uses follow."""
    votes: Counter[object] = Counter()
    for group, use in uses:
        votes[use.ranking.matches[0].row] += len(group.element_ids)
    # An element of one layer can take a life of its own instead, so those of several layers go first.
    ranked = sorted(uses, key=lambda pair: (len(pair[0].uses) == 1, -votes[pair[1].ranking.matches[0].row]))
    firsts = [use.ranking.matches[0] for _, use in ranked]
    if any(use.layer.nature in BUILT_OF and len(group.uses) > 1 for group, use in uses):
        # A wall must not be rebuilt because its concrete is a paving somewhere else.
        firsts.sort(key=lambda match: not enduring_row(match.row.source))
    best = firsts[0]
    if any(first.row.life != best.row.life for first in firsts):
        because = f"{best.because}. It has other uses too, and holds one life for all"
        best = replace(best, confidence=round(best.confidence * 0.8, 2), because=because)
    return sorted_matches([best, *firsts, *ranked[0][1].ranking.matches])
