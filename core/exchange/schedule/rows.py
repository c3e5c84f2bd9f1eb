"""One row as cells by meaning, with what its columns show of how they write numbers and dates."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from ...fields.kinds import Day, Placeholder, refuse_epoch
from ...method.inputs import keys
from ...method.inputs.roles import Role
from ...support.messages import Message, Refusal
from ...support.text import is_placeholder, squash
from ...tables.decimals import doubtful_number, plain_figures
from ...tables.keyed import BadCell
from ...tables.timestamps import parse_date_cell
from .units import Units


@dataclass(frozen=True)
class CellFormats:
    """How the columns of a table write numbers, dates and units. Each mapping is by the column's meaning."""

    signs: Mapping[str, str] = field(default_factory=dict)  # the decimal sign
    day_first: Mapping[str, bool | None] = field(default_factory=dict)
    doubts_points: bool = False  # semicolons go with decimal commas, so 1.200 may be a thousand and more
    units: Mapping[str, Units] = field(default_factory=dict)


@dataclass(frozen=True)
class Row:
    sheet: str
    number: int
    cells: Mapping[str, str]  # none is empty
    headings: Mapping[str, str]
    formats: CellFormats = CellFormats()
    source: str = ""  # of the values that name none

    def text(self, key: str) -> str:
        return self.cells.get(key, "")

    def has(self, key: str) -> bool:
        """Tell whether a cell is filled in. One such as `n/a` counts as empty."""
        return not is_placeholder(self.text(key)) or (key == keys.ROLE and squash(self.text(key)) == Role.NONE)

    def figures(self, key: str, can_be_large: bool = True) -> str:
        text, sign = self.text(key), self.formats.signs.get(key, "") if can_be_large else ""
        if re.fullmatch(r"#\S+[!?]|=.+", text):
            raise self.bad(key, Message("formula-not-calculated", text=text))
        doubtful = "" if sign or not can_be_large else doubtful_number(text)
        if "," in doubtful or (doubtful and self.formats.doubts_points):
            whole, decimal = re.sub("[.,]", "", doubtful), f"{float(doubtful.replace(',', '.')):g}"
            raise self.bad(key, Message("ambiguous-in-column", doubtful=doubtful, whole=whole, decimal=decimal))
        return plain_figures(text, sign)

    def day(self, key: str) -> date:
        with self.as_bad_cell(key):
            refuse_epoch(self.text(key))
            day = parse_date_cell(self.text(key), self.formats.day_first.get(key))
            Day().check(day)
        return day

    def units(self, key: str) -> Units:
        """Return the units that a column's heading states."""
        return self.formats.units.get(key, Units())

    def bad(self, key: str, cause: Message | Exception) -> BadCell:
        return BadCell(self.sheet, self.number, key, self.headings.get(key, key), cause)

    @contextmanager
    def as_bad_cell(self, key: str) -> Iterator[None]:
        """Turn a refusal inside the block into a BadCell for this column."""
        try:
            yield
        except (BadCell, Placeholder):
            raise
        except (Refusal, OverflowError) as refusal:
            if isinstance(cause := refusal.__cause__, Placeholder):
                raise cause from None
            raise self.bad(key, cause if isinstance(cause, Refusal) else refusal) from refusal
