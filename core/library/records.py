"""What a library holds, and what a match is."""

from dataclasses import dataclass, field

from ..method.inputs.impacts import Impact
from ..method.numbers.distribution import Distribution
from ..support.text import one_line
from .office_rules import OfficeRule


@dataclass(frozen=True, slots=True)
class LibraryRow:
    """One product: its reference life in years, if it has one, and an office's factors and rates."""

    library: str
    item: str
    component: str
    life: Distribution | None
    remark: str = ""
    factors: tuple[tuple[str, Distribution], ...] = ()
    impacts: tuple[Impact, ...] = ()
    currency: str = ""  # of its costs, if the file says
    origin: str = ""  # the shipped figure for structure that an office's row merely repeats
    is_declared: bool = False  # by its maker, who says nothing of the prices that a project has entered
    line_numbers: tuple[int, ...] = field(
        default=(), compare=False
    )  # in an office's file: its own, and those of its rates

    @property
    def years(self) -> float:
        return self.life.likely if self.life else 0.0

    @property
    def citation(self) -> str:
        return f"{self.library} {self.item}"

    @property
    def source(self) -> str:
        return one_line(f"{self.citation}, {self.component}" + f" (after {self.origin})" * bool(self.origin))


@dataclass(frozen=True, slots=True)
class Library:
    """A list of reference lives. An office's brings its own rules; the shipped ones share those in `data/rules`."""

    name: str
    title: str
    country: str
    rows: tuple[LibraryRow, ...]
    rules: tuple[tuple[OfficeRule, LibraryRow], ...] = ()
    is_shipped: bool = False


@dataclass(frozen=True, slots=True)
class Match:
    """A row that may fit. `confidence` ranks the evidence from 0 to 1, and is no probability."""

    row: LibraryRow
    confidence: float
    because: str

    @property
    def level(self) -> str:
        return "High" if self.confidence >= 0.75 else "Medium" if self.confidence >= 0.5 else "Low"
