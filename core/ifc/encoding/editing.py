"""One subject's psets, open for editing as plain data.

An occurrence can have only one Pset_ServiceLife, so a written estimate takes the place of the life that was there,
which waits in our estimate set. Opening the editor puts that life back and closing it sets it aside again, so that
no other code has to know.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ...fields.psets import (
    BOUNDED,
    CONDITION,
    ESTIMATE,
    LIFE,
    NATIVE_CONDITION,
    NATIVE_LIFE,
    OWN,
    PARTS,
    TRIGGER_LEVELS,
    Prop,
    Pset,
)
from ...fields.record_kinds import SeriesKind
from ...fields.storage import (
    ACTUAL,
    DETAIL,
    DURATION_UNIT,
    EXPECTED,
    LIFE_FIELD,
    LIFE_TYPE,
    Storage,
    homes,
    property_names,
)
from ...fields.table import FIELDS, Field
from ...method.inputs import keys
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Stamp, Value
from ...method.numbers.distribution import CumulativeTable, Distribution, Triangle, certain
from ...method.numbers.notation import iso_duration, parse_life
from ...method.numbers.years import DAY
from ...support.messages import Refusal
from ...support.text import squash
from ..ifc2x3.conditions import DESCRIPTION
from ..stamps import is_ours
from . import records
from .impact_reading import is_impact_home
from .impact_writing import with_impacts
from .parts import part_prop

_ESTIMATE_FIELD = FIELDS[keys.WRITTEN_ESTIMATE]
# Starts the name of a displaced property, and says which pset it goes back to.
_KEPT = {LIFE: "Kept", OWN: "KeptOwn", NATIVE_LIFE: "KeptNative"}
# A number at the end stands for the second or a later one of several sets with one name.
_KEPT_NAME = re.compile(r"(KeptOwn|KeptNative|Kept)(.+?)(?:_([1-9]\d?))?")
_OTHER_LIVES = frozenset(
    squash(name) for field in (LIFE_FIELD, FIELDS[keys.DESIGN_LIFE]) for name in field.spellings
) - {squash(LIFE_FIELD.name)}


def _our_stamp(value: Value | None) -> Stamp | None:
    """Return a value's stamp if it is ours: one that is only converted or carried over keeps its author and date."""
    return value.stamp if value and is_ours(value.stamp) else None


def _bounds(life: Distribution) -> tuple[float, float]:
    return life.lowest, life.highest


def _recorded_bounds(record: Prop) -> tuple[float, ...]:
    """Return the bounds recorded with a written estimate, or none for format version 1, which kept none."""
    with suppress(Refusal):
        if parts := re.fullmatch(r"Lowest: (\S+) \| Highest: (\S+)", record.description or ""):
            return tuple(parse_life(each).likely for each in parts.groups())
    return ()


class PsetEditor:
    def __init__(self, psets: Iterable[Pset], kind: Kind, storage: Storage) -> None:
        self.psets = list(psets)  # a pset keeps its position, even once it is empty
        self.kind = kind
        self.storage = storage
        self.estimate: Any = None
        self.stamps: dict[str, Stamp | None] = {}  # by pset; None stands for whoever makes this edit
        self._estimate_props: list[tuple[str, Prop]] = []
        self._inspections_changed = False
        if kind is Kind.OCCURRENCE:
            self._lift_estimate()

    def set(self, field: Field, value: Value | None) -> None:
        if field is _ESTIMATE_FIELD:
            if value:
                record = field.kind.encode(field.name, certain(value.content.likely), self.storage.dialect)
                bounds = "Lowest: {} | Highest: {}".format(*map(iso_duration, _bounds(value.content)))
                self._estimate_props = [
                    *self.storage.place(LIFE_FIELD, self.kind, value, EXPECTED),
                    (ESTIMATE, record._replace(description=bounds)),
                ]
            self.estimate = value and value.content
        elif field.iso == PARTS:
            self._set_for_part(field, value)
        elif field.key == keys.IMPACTS:
            self.psets = with_impacts(self.psets, value.content if value else (), self.kind, self.storage)
            self.stamps |= {pset.name: _our_stamp(value) for pset in self.psets if is_impact_home(pset.name)}
        elif isinstance(field.kind, SeriesKind):
            present = [prop for pset in self.psets if pset.name == field.iso for prop in pset.props]
            self._swap(field.iso, records.series_props(field, value, present, self.storage.dialect))
            self.stamps[field.iso] = _our_stamp(value)
            self._inspections_changed |= field.key == keys.INSPECTIONS
        else:
            self._replace(field, value, self.storage.place(field, self.kind, value) if value else [])
        if field.key == keys.TRIGGERS and records.takes_trigger_set(self.kind, self.storage):
            levels = records.trigger_props(value.content if value else (), self.storage.dialect)
            self._swap(TRIGGER_LEVELS, levels, records.LEVELS)
        if field in (LIFE_FIELD, _ESTIMATE_FIELD):
            self._take_record()  # what is left of an estimate that the user has since edited

    def restate(self, life: Value) -> None:
        """Put a stated estimate in this profile's form. One that was labelled actual stays so."""
        label = self._find(_KEPT, LIFE_TYPE)
        life_type = squash(str(label.plain)).upper() if label else ""
        if life_type not in (ACTUAL, EXPECTED):
            life_type = EXPECTED
            self._set_life_aside()
        self._replace(LIFE_FIELD, life, self.storage.place(LIFE_FIELD, self.kind, life, life_type))

    def close(self) -> list[Pset]:
        if self._inspections_changed:
            self._show_latest_inspection()
        if self.estimate is not None:
            self._set_life_aside()
            self._put(self._estimate_props)
        return self.psets

    def _set_for_part(self, field: Field, value: Value | None) -> None:
        for index, pset in enumerate(self.psets):
            if pset.name == PARTS:
                self.psets[index] = pset._replace(props=tuple(each for each in pset.props if each.name != field.name))
        self._put([(PARTS, part_prop(field, value, self.storage))] if value else [])
        self.stamps[PARTS] = (stamp := _our_stamp(value)) and self.stamps.get(PARTS, stamp)

    def _show_latest_inspection(self) -> None:
        """Copy the latest inspection to where other tools look, unless the part has since been replaced."""
        inspected, replaced = self._latest(keys.INSPECTIONS), self._latest(keys.REPLACEMENTS)
        is_current = inspected and not (replaced and replaced.day >= inspected.day)
        props = records.condition_props(inspected, self.storage.dialect) if inspected and is_current else ()
        if self.storage.dialect.schema == "IFC2X3":
            self._swap(NATIVE_CONDITION, props)
        else:
            props = props if records.takes_condition_set(self.kind, self.storage) else ()
            self._swap(CONDITION, props, (records.DATE, records.SCORE, DESCRIPTION))
        self.stamps[CONDITION] = self.stamps[NATIVE_CONDITION] = self.stamps[FIELDS[keys.INSPECTIONS].iso]

    def _latest(self, key: str) -> Any:
        value = records.read_series_field(FIELDS[key], self.psets, self.storage, [])
        return value.content[-1] if value else None

    def _swap(self, name: str, props: tuple[Prop, ...], only: Iterable[str] = ()) -> None:
        """Put properties in the place of all that a pset holds, or of just those named in `only`."""
        dropped = set(map(squash, only))
        for index, pset in enumerate(self.psets):
            if pset.name == name:
                staying = (prop for prop in pset.props if dropped and squash(prop.name) not in dropped)
                self.psets[index], props = pset._replace(props=(*staying, *props)), ()
        if props:
            self.psets.append(Pset(name, props))

    def _replace(self, field: Field, value: Value | None, placed: list[tuple[str, Prop]]) -> None:
        self._take(field, keep=placed)
        self._put(placed)
        stamp = _our_stamp(value)
        for home, _ in placed:
            self.stamps[home] = stamp and self.stamps.get(home, stamp)

    def _lift_estimate(self) -> None:
        record = self._find((ESTIMATE,), _ESTIMATE_FIELD.name)
        if record is None:
            return
        # An estimate that was deleted in another tool must not take the displaced life with it.
        if current := self._find(_KEPT, LIFE_FIELD.name):
            self.estimate = self._unedited(record, current)
            if self.estimate is None:
                return
        self._estimate_props = [*((home, prop) for (home, _), prop in self._take(LIFE_FIELD)), (ESTIMATE, record)]
        for prop in self._take_record():
            if parts := _KEPT_NAME.fullmatch(prop.name):
                home = next(home for home, start in _KEPT.items() if start == parts[1])
                self._put([(home, prop._replace(name=parts[2]))], twin=int(parts[3] or 1) - 1)

    def _unedited(self, record: Prop, current: Prop) -> Any:
        """Return the estimate that we wrote, or None if the life in the file no longer equals it."""
        life_type = self._find(_KEPT, LIFE_TYPE)
        if not (life_type and life_type.plain == EXPECTED):
            return None
        try:
            written, now = (_ESTIMATE_FIELD.kind.decode(prop, {}, self.storage.dialect) for prop in (record, current))
        except (Refusal, OverflowError):
            return None
        if not (written and now):
            return None
        # In IFC2X3 a range has no set point, so it is ours while it still holds the figure that we wrote.
        is_bounds_only = current.ifc_class == BOUNDED and current.at(3) is None
        lowest, highest = (now.lowest, now.highest) if is_bounds_only else (now.likely, now.likely)
        if isinstance(now, CumulativeTable) or not lowest - DAY / 2 < written.likely < highest + DAY / 2:
            return None
        # A native life has no bounds, and a range in IFC2X3 no mode, so those lie in its detail.
        detail = None
        with suppress(Refusal, OverflowError):
            prop = self._find(_KEPT, LIFE_FIELD.name + DETAIL)
            detail = prop and _ESTIMATE_FIELD.kind.decode(prop, {}, self.storage.dialect)
        if detail and now.is_certain:
            now = detail
        elif detail and abs(detail.likely - written.likely) > DAY / 2:
            return None
        estimate = Triangle(min(now.lowest, written.likely), written.likely, max(now.highest, written.likely))
        recorded = zip(_recorded_bounds(record), _bounds(estimate), strict=False)
        return None if any(abs(was - is_now) > DAY / 2 for was, is_now in recorded) else estimate

    def _find(self, pset_names: Iterable[str], name: str) -> Prop | None:
        props = (prop for pset in self.psets if pset.name in pset_names for prop in pset.props)
        return next((prop for prop in props if squash(prop.name) == squash(name)), None)

    def _take(self, field: Field, keep: Iterable[tuple[str, Prop]] = ()) -> list[tuple[tuple[str, int], Prop]]:
        """Remove a field's properties. Return each with its pset's name and how many namesakes gave one before."""
        taken: list[tuple[tuple[str, int], Prop]] = []
        for index, pset in enumerate(self.psets):
            if pset.name in homes(field.key):
                names = property_names(field.key)
                if any(squash(prop.name) in _OTHER_LIVES for prop in pset.props) and pset.name == LIFE:
                    names -= {squash(DURATION_UNIT)}  # it is the unit of those too
                gone = [p for p in pset.props if squash(p.name) in names and (pset.name, p) not in keep]
                self.psets[index] = pset._replace(props=tuple(prop for prop in pset.props if prop not in gone))
                twin = len({origin for origin, _ in taken if origin[0] == pset.name})
                taken += [((pset.name, twin), prop) for prop in gone]
        return taken

    def _take_record(self) -> list[Prop]:
        """Remove and return a written estimate's record and what it displaced. Other tools' additions stay."""
        taken: list[Prop] = []
        for index, pset in enumerate(self.psets):
            if pset.name == ESTIMATE:
                ours = [p for p in pset.props if p.name == _ESTIMATE_FIELD.name or _KEPT_NAME.fullmatch(p.name)]
                taken += ours
                self.psets[index] = pset._replace(props=tuple(prop for prop in pset.props if prop not in ours))
        return taken

    def _set_life_aside(self) -> None:
        for (home, twin), prop in self._take(LIFE_FIELD):
            self._put([(ESTIMATE, prop._replace(name=f"{_KEPT[home]}{prop.name}{f'_{twin + 1}' if twin else ''}"))])

    def _put(self, placed: Iterable[tuple[str, Prop]], twin: int = 0) -> None:
        for name, prop in placed:
            namesakes = [index for index, pset in enumerate(self.psets) if pset.name == name]
            index = namesakes[twin] if twin < len(namesakes) else len(self.psets)
            if index == len(self.psets):
                self.psets.append(Pset(name, ()))
            # Names are unique within a set; of two sets with one name, the first is the one that was read.
            if not any(other.name == prop.name for other in self.psets[index].props):
                self.psets[index] = self.psets[index]._replace(props=(*self.psets[index].props, prop))
