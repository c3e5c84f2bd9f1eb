"""What a product costs and emits (ISO 15686-4 clause 8), and the words and units in which people state that."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...support.messages import Refusal
from ...support.text import squash, without_accents
from ..numbers.distribution import Distribution

COST, CARBON = "Cost", "ClimateChange"


class Indicator(NamedTuple):
    name: str
    label: str
    unit: str  # amounts are held in this; empty for the project's currency


INDICATORS = {
    each.name: each
    for each in (
        Indicator(COST, "Cost", ""),
        Indicator(CARBON, "Carbon", "kg"),
        Indicator("TotalPrimaryEnergyConsumption", "Primary energy", "MJ"),
        Indicator("RenewableEnergyConsumption", "Renewable energy", "MJ"),
        Indicator("NonRenewableEnergyConsumption", "Non-renewable energy", "MJ"),
        Indicator("WaterConsumption", "Water", "m³"),
        Indicator("HazardousWaste", "Hazardous waste", "kg"),
        Indicator("NonHazardousWaste", "Non-hazardous waste", "kg"),
        Indicator("InertWaste", "Inert waste", "kg"),
        Indicator("RadioactiveWaste", "Radioactive waste", "kg"),
        Indicator("AtmosphericAcidification", "Acidification", "kg"),
        Indicator("ResourceDepletion", "Resource depletion", "kg"),
        Indicator("StratosphericOzoneLayerDestruction", "Ozone depletion", "kg"),
        Indicator("PhotochemicalOzoneFormation", "Ozone formation", "kg"),
        Indicator("Eutrophication", "Eutrophication", "kg"),
    )
}
INDICATOR_SYNONYMS = {
    CARBON: ("CO2", "CO2e", "CO2 emission", "CO2 emissions", "GWP", "Global warming", "Embodied carbon"),
    "TotalPrimaryEnergyConsumption": ("Embodied energy", "Operational energy"),
}
_INDICATOR_WORDS = {
    squash(word): name
    for name, each in INDICATORS.items()
    for word in (name, each.label, *INDICATOR_SYNONYMS.get(name, ()))
}
_UNIT_SIZES = {
    "kg": {"kg": 1, "kilogram": 1, "g": 1e-3, "gram": 1e-3, "t": 1e3, "tonne": 1e3, "lb": 0.45359237},
    "MJ": {"mj": 1, "j": 1e-6, "kj": 1e-3, "gj": 1e3, "kwh": 3.6, "mwh": 3600},
    "m³": {"m3": 1, "l": 1e-3, "litre": 1e-3, "liter": 1e-3},
}


class Per(StrEnum):
    """The quantity that an impact's amount is stated for."""

    ITEM = "item"
    LENGTH = "m"
    AREA = "m²"
    VOLUME = "m³"
    MASS = "kg"


_PER_WORDS = {
    word: per
    for per, words in {
        Per.ITEM: "item each ea piece pcs unit nr no count st stk stuck",
        Per.LENGTH: "m length metre meter lm",
        Per.AREA: "m2 area sqm squaremetre squaremeter",
        Per.VOLUME: "m3 volume cubicmetre cubicmeter",
        Per.MASS: "kg mass weight kilogram",
    }.items()
    for word in words.split()
}


class Stage(StrEnum):
    """What a life cycle phase means to the plan."""

    PRODUCTION = "production"
    TRANSPORT = "transport"
    INSTALLATION = "installation"
    USE = "use"
    REPLACEMENT = "replacement"
    DISPOSAL = "disposal"
    WHOLE_LIFE = "whole life"
    BEYOND = "beyond"  # module D, which is in no sum


PRODUCTION, MAINTENANCE, REPLACEMENT = "PRODUCTION", "MAINTENANCE", "REPLACEMENT"
# The phases of IFC's PEnum_LifeCyclePhase.
STAGE_OF_PHASE = {
    phase: stage
    for stage, phases in {
        Stage.PRODUCTION: "PRODUCTION ACQUISITION CRADLETOSITE GROWTH MANUFACTURE PROCUREMENT",
        Stage.TRANSPORT: "TRANSPORT PRODUCTIONTRANSPORT",
        Stage.INSTALLATION: "INSTALLATION",
        Stage.USE: "MAINTENANCE OPERATION USAGE OCCUPANCY REPAIR REFURBISHMENT",
        Stage.REPLACEMENT: "REPLACEMENT",
        Stage.DISPOSAL: "DISPOSAL DECONSTRUCTION DISPOSALTRANSPORT RECOVERY WASTE",
        Stage.WHOLE_LIFE: "WHOLELIFECYCLE",
    }.items()
    for phase in phases.split()
}
# The phases to offer in a menu.
USUAL_PHASES = (PRODUCTION, "TRANSPORT", "INSTALLATION", "OPERATION", REPLACEMENT, "DISPOSAL")
_PHASE_SYNONYMS = {"USE": "USAGE", "EXTRACTION": "ACQUISITION", "TRANSPORTATION": "TRANSPORT", "ENDOFLIFE": "DISPOSAL"}
_NO_PHASE = ("", "NOTDEFINED", "USERDEFINED", "NOTKNOWN", "UNSET", "NA")
_PHASE_LABELS = {
    "CRADLETOSITE": "Cradle to site",
    "PRODUCTIONTRANSPORT": "Production transport",
    "DISPOSALTRANSPORT": "Disposal transport",
    "WHOLELIFECYCLE": "Whole life cycle",
}


class Timing(NamedTuple):
    """An activity's times, in years. Their sum is the cycle, and all zero means yearly. `Timing(6)` is every six."""

    lead_in: float = 0.0
    duration: float = 0.0
    lead_out: float = 0.0

    @property
    def cycle(self) -> float:
        return sum(self)


@dataclass(frozen=True, slots=True)
class Impact:
    """One rate. Only an impact in use has an activity's name or a timing."""

    indicator: str
    amount: Distribution
    phase: str = PRODUCTION
    per: Per = Per.ITEM
    source: str = ""
    activity: str = ""
    timing: Timing = Timing()  # noqa: RUF009

    @property
    def stage(self) -> Stage:
        return Stage.BEYOND if self.phase == "RECOVERY" and self.indicator != COST else STAGE_OF_PHASE[self.phase]

    @property
    def identity(self) -> tuple[str, int, int]:
        """The key that is unique on a subject. Rates sort before activities, in the order of a product's life."""
        return squash(self.activity), list(STAGE_OF_PHASE).index(self.phase), list(INDICATORS).index(self.indicator)

    @property
    def occasion(self) -> str:
        return self.activity or phase_label(self.phase).lower()

    @property
    def is_nil(self) -> bool:
        return self.amount.lowest == self.amount.highest == 0


def sorted_impacts(impacts: Iterable[Impact]) -> tuple[Impact, ...]:
    """Sort impacts by identity. Of two with one identity, the later counts."""
    by_identity = {each.identity: each for each in impacts}
    return tuple(by_identity[identity] for identity in sorted(by_identity))


def find_indicator(text: str) -> str | None:
    return _INDICATOR_WORDS.get(squash(without_accents(text)))


def parse_indicator(text: str) -> str:
    if name := find_indicator(text):
        return name
    raise Refusal("not-an-impact", text=text, options=", ".join(INDICATORS))


def parse_phase(text: str) -> str:
    word = squash(text).upper()
    phase = PRODUCTION if word in _NO_PHASE else _PHASE_SYNONYMS.get(word, word)
    if phase not in STAGE_OF_PHASE:
        raise Refusal("not-a-phase", text=text, options=", ".join(USUAL_PHASES).lower())
    return phase


def phase_label(phase: str) -> str:
    return _PHASE_LABELS.get(phase, phase.capitalize())


def parse_per(text: str) -> Per:
    """Parse a basis such as `m2`, `per m²`, `1 kg` or `each`."""
    bare = re.sub(r"^\s*(per\s+|/)?\s*(1\s*(?=[^\W\d])|one\s+)?", "", text, flags=re.IGNORECASE)
    word = squash(without_accents(bare))
    if per := _PER_WORDS.get(word) or _PER_WORDS.get(word.removesuffix("s")):
        return per
    raise Refusal("not-a-basis", text=text, options=", ".join(Per))


def unit_size(indicator: str, unit: str) -> float:
    """Return how many of the indicator's own unit there are in one such as `t`, `kg CO2e` or `kWh`."""
    known = INDICATORS[indicator]
    if not unit.strip():
        return 1.0
    if not known.unit:
        raise Refusal("cost-takes-no-unit", unit=unit)
    word = re.sub(r"co2(eq?)?$|eq$", "", squash(without_accents(unit)))
    if (size := _UNIT_SIZES[known.unit].get(word) or _UNIT_SIZES[known.unit].get(word.removesuffix("s"))) is None:
        raise Refusal("not-a-unit-of-impact", unit=unit, impact=known.label.lower(), own=known.unit)
    return size
