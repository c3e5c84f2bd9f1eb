"""An element as the factor method sees it: its parts, each with a role and an estimated life."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

from ..inputs import keys
from ..inputs.inventory import Layer
from ..inputs.roles import Role
from ..numbers.uncertainty import Product, Spread, Term, spread_of
from .enduring import enduring_row
from .exposure import Exposure
from .inputs_search import Input
from .role_rules import Judgement

_SHORTEST_LIFE = 1e-9  # years; lives are divided by


@dataclass(frozen=True, eq=False)
class Part:
    """What is planned as one: a layer, a constituent or an element of one piece."""

    life: Input | None
    factors: tuple[Input, ...]
    layer: Layer | None
    role: Role
    is_reachable: bool = True  # not so under a ground slab

    @property
    def name(self) -> str:
        """The name by which a user points at it. It is empty for an element of one piece."""
        return self.layer.names[0] if self.layer else ""

    @property
    def is_upkeep(self) -> bool:
        return self.role is Role.DECORATION

    @property
    def is_enduring(self) -> bool:
        """Whether its life is a shipped figure for structure, at which nothing is rebuilt."""
        return bool(self.life and enduring_row(self.life.value.source, self.role is Role.STRUCTURE))

    @property
    def is_void(self) -> bool:
        """Whether it is an air gap, or a layer that is out of scope."""
        return self.layer is not None and (self.layer.is_air or (self.role is Role.NONE and self.life is None))

    @property
    def reference_life(self) -> float | None:
        return self.life.number.likely if self.life and self.life.key == keys.REFERENCE_LIFE else None

    @cached_property
    def combined_factor(self) -> float:
        return prod(factor.effect for factor in self.factors)

    @cached_property
    def estimated_life(self) -> float | None:
        # Rounded, so that 30 x 0.9 is 27 in every table and at every band limit.
        return max(round(self.life.number.likely * self.combined_factor, 9), _SHORTEST_LIFE) if self.life else None

    @cached_property
    def spread(self) -> Spread | None:
        return spread_of(self.terms()) if self.life else None

    def terms(self, *, by_layer: bool = False) -> Product:
        """Return the terms of the life. With `by_layer` it is named by its layer, so each material has its own draw."""
        assert self.life
        name = f"{keys.REFERENCE_LIFE}:{self.layer.name}" if by_layer and self.layer else keys.REFERENCE_LIFE
        return Term(name, self.life.number), *(Term(each.key, each.number, each.divides) for each in self.factors)


@dataclass(frozen=True, eq=False)
class Estimate:
    """An element's parts, shared by all elements with the same inputs. Layers run from the outer face inwards."""

    parts: tuple[Part, ...]
    exposure: Exposure
    judgement: Judgement
    is_layered: bool = False
    is_turned: bool = False  # the layers are in reverse, since their names say so
    core_at: int = 0
    rated_at: int = 0

    @property
    def role(self) -> Role:
        return self.judgement.role

    @cached_property
    def lasting(self) -> tuple[Part, ...]:
        """The parts that give the element its life. Decoration does only where there is nothing else."""
        return tuple(each for each in self.solids if not each.is_upkeep) or self.solids

    @cached_property
    def shortest(self) -> Part:
        """The part that needs the first intervention, and so speaks for the element."""
        return min(self.lasting, key=lambda part: part.estimated_life or float("inf"))

    @cached_property
    def spread(self) -> Spread | None:
        """The spread of the first intervention. A layer that is likely to outlast the shortest may still fail first."""
        spreads = [(each, each.spread) for each in self.lasting if each.spread]
        ceiling = min((spread.highest for _, spread in spreads), default=0)
        rivals = [each for each, spread in spreads if spread.lowest < ceiling or each is self.shortest]
        if len(rivals) < 2:
            return self.shortest.spread
        return spread_of(*dict.fromkeys(each.terms(by_layer=True) for each in rivals))

    @cached_property
    def corners(self) -> tuple[float, float, float] | None:
        """The lowest, likely and highest life, which is what a written estimate holds."""
        life, spread = self.shortest.estimated_life, self.spread
        return (min(spread.lowest, life), life, max(spread.highest, life)) if life and spread else None

    @cached_property
    def solids(self) -> tuple[Part, ...]:
        return tuple(each for each in self.parts if not each.is_void) or self.parts

    @property
    def outer(self) -> Part:
        return self.lasting[0] if self.is_layered else self.shortest

    @property
    def inner(self) -> Part:
        return self.lasting[-1] if self.is_layered else self.shortest

    @property
    def core(self) -> Part:
        return self.parts[self.core_at]

    @property
    def rated(self) -> Part:
        """The part at whose replacement a rate for the whole element is paid."""
        return self.parts[self.rated_at]

    @property
    def longest_life(self) -> float | None:
        return max((each.estimated_life for each in self.lasting if each.estimated_life), default=None)
