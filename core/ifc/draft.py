"""One subject's sheets, open for editing as plain data.

An occurrence can have only one Pset_ServiceLife, so a written estimate takes the place of the life that was there,
which waits in our estimate set. Opening a draft puts that life back and closing it steps aside again, so that
no other code has to know.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..method import keys
from ..method.distribution import certain
from ..method.errors import Refusal
from ..method.inventory import Kind
from ..method.values import Stamp, Value
from ..method.years import DAY
from .fields import FIELDS, Field
from .layout import EXPECTED, LIFE_FIELD, LIFE_TYPE, Layout, homes, property_names
from .load import squashed
from .sheets import ESTIMATE, LIFE, NATIVE_LIFE, OWN, Prop, Sheet
from .stamps import is_ours

_ESTIMATE_FIELD = FIELDS[keys.WRITTEN_ESTIMATE]
# Starts the name of a displaced property, and says which sheet it goes back to.
_KEPT = {LIFE: "Kept", OWN: "KeptOwn", NATIVE_LIFE: "KeptNative"}


class Draft:
    def __init__(self, sheets: Iterable[Sheet], kind: Kind, layout: Layout) -> None:
        self.sheets = list(sheets)  # a sheet keeps its position, even once it is empty
        self.kind = kind
        self.layout = layout
        self.estimate: Any = None
        self.stamps: dict[str, Stamp | None] = {}  # by sheet; None stands for whoever makes this edit
        self._estimate_props: list[tuple[str, Prop]] = []
        if kind is Kind.OCCURRENCE:
            self._lift_estimate()

    def set(self, field: Field, value: Value | None) -> None:
        if field is _ESTIMATE_FIELD:
            if value:
                self._estimate_props = [
                    *self.layout.place(LIFE_FIELD, self.kind, value, EXPECTED),
                    (ESTIMATE, field.kind.encode(field.name, certain(value.content.likely), self.layout.dialect)),
                ]
                self._take_sheet(ESTIMATE)
            self.estimate = value and value.content
            return
        placed = self.layout.place(field, self.kind, value) if value else []
        self._take(field, keep=placed)
        self._put(placed)
        # A value that is only converted or carried over keeps its author and date.
        stamp = value.stamp if value and is_ours(value.stamp) else None
        for home, _ in placed:
            self.stamps[home] = stamp and self.stamps.get(home, stamp)
        if field is LIFE_FIELD:
            self._take_sheet(ESTIMATE)  # what is left of an estimate that the user has since edited

    def close(self) -> list[Sheet]:
        if self.estimate is not None:
            displaced = self._take(LIFE_FIELD)
            self._put(self._estimate_props)
            self._put((ESTIMATE, prop._replace(name=_KEPT[home] + prop.name)) for home, prop in displaced)
        return self.sheets

    def _lift_estimate(self) -> None:
        record = self._find((ESTIMATE,), _ESTIMATE_FIELD.name)
        current = self._find(_KEPT, LIFE_FIELD.name)
        life_type = self._find(_KEPT, LIFE_TYPE)
        if not (record and current and life_type and life_type.plain == EXPECTED):
            return
        try:
            written, now = (_ESTIMATE_FIELD.kind.decode(prop, {}, self.layout.dialect) for prop in (record, current))
        except Refusal:
            return
        # In IFC2X3 a range has no set point, so it is ours while it still holds the figure that we wrote.
        bounds_only = current.at(3) is None and now and not now.is_certain
        slack = DAY / 2
        if not (written and now) or not (
            now.lowest - slack <= written.likely <= now.highest + slack
            if bounds_only
            else abs(written.likely - now.likely) < slack
        ):
            return
        self.estimate = written
        self._estimate_props = [*self._take(LIFE_FIELD), (ESTIMATE, record)]
        for prop in self._take_sheet(ESTIMATE):
            for home, start in reversed(_KEPT.items()):
                if prop.name.startswith(start):
                    self._put([(home, prop._replace(name=prop.name.removeprefix(start)))])
                    break

    def _find(self, sheet_names: Iterable[str], name: str) -> Prop | None:
        props = (prop for sheet in self.sheets if sheet.name in sheet_names for prop in sheet.props)
        return next((prop for prop in props if squashed(prop.name) == squashed(name)), None)

    def _take(self, field: Field, keep: Iterable[tuple[str, Prop]] = ()) -> list[tuple[str, Prop]]:
        names, taken = property_names(field.key), []
        for index, sheet in enumerate(self.sheets):
            if sheet.name in homes(field):
                gone = [p for p in sheet.props if squashed(p.name) in names and (sheet.name, p) not in keep]
                self.sheets[index] = sheet._replace(props=tuple(prop for prop in sheet.props if prop not in gone))
                taken += [(sheet.name, prop) for prop in gone]
        return taken

    def _take_sheet(self, name: str) -> list[Prop]:
        taken = [prop for sheet in self.sheets if sheet.name == name for prop in sheet.props]
        self.sheets = [sheet._replace(props=()) if sheet.name == name else sheet for sheet in self.sheets]
        return taken

    def _put(self, placed: Iterable[tuple[str, Prop]]) -> None:
        for name, prop in placed:
            index = next((i for i, sheet in enumerate(self.sheets) if sheet.name == name), len(self.sheets))
            if index == len(self.sheets):
                self.sheets.append(Sheet(name, ()))
            # Names are unique within a set; of two sets with one name, the first is the one that was read.
            if not any(other.name == prop.name for other in self.sheets[index].props):
                self.sheets[index] = self.sheets[index]._replace(props=(*self.sheets[index].props, prop))
