"""IFC2X3's own entities for lives and factors, to and from psets."""

from ...fields.kinds import Dialect
from ...fields.number_kinds import storable
from ...fields.psets import BOUNDED, NATIVE, NATIVE_LIFE, SINGLE, YEAR, Pset, Typed, make_prop
from ...fields.storage import LIFE_FIELD, LIFE_TYPE, LIFE_TYPES
from ...fields.table import FIELDS
from .. import raw
from ..entities import add_entity, new_global_id
from ..raw import Entity, Model

# Tells our entities from those of other tools, which are never changed.
OUR_NAME = "ISO 15686-4"
_FACTOR_NAMES = {field.native: field.name for field in FIELDS.values() if field.native}
_FACTOR_TYPES = {name: native for native, name in _FACTOR_NAMES.items()}


def life_pset(life: Entity, dialect: Dialect) -> Pset:
    is_ours, duration = raw.text(life, raw.NAME) == OUR_NAME, life.get_argument(6)
    measure = None
    if isinstance(duration, int | float):
        # Ours is always in the project's unit. Other tools often mean years, whatever that unit.
        measure = Typed("IfcTimeMeasure", storable(duration * dialect.project_time_unit) if is_ours else duration)
    life_type = LIFE_TYPES.encode(LIFE_TYPE, raw.text(life, 5), dialect)
    unit, description = YEAR if is_ours else None, life.get_argument(raw.DESCRIPTION)
    prop = make_prop(SINGLE, LIFE_FIELD.name, measure, unit, description=description)
    return Pset(NATIVE_LIFE if is_ours else "IfcServiceLife", (life_type, prop))


def factor_pset(factor: Entity) -> Pset | None:
    name = _FACTOR_NAMES.get(raw.text(factor, 4))
    if name is None:
        return None
    upper, likely, lower = (
        None if measure is None else Typed(measure.is_a(), measure.get_argument(0))
        for measure in map(factor.get_argument, (5, 6, 7))
    )
    prop = make_prop(BOUNDED, name, upper, lower, None, likely, description=factor.get_argument(raw.DESCRIPTION))
    is_ours = raw.text(factor, raw.NAME) == OUR_NAME
    return Pset(f"{NATIVE}IfcServiceLifeFactor:{name}" if is_ours else "IfcServiceLifeFactor", (prop,))


def add_native(model: Model, pset: Pset, history: Entity, dialect: Dialect) -> Entity:
    props = {prop.name: prop for prop in pset.props}
    main = props.get(LIFE_FIELD.name, pset.props[0])
    root = (new_global_id(), history, OUR_NAME, main.description)
    if pset.name == NATIVE_LIFE:
        duration = float(f"{main.plain / dialect.project_time_unit:.15g}")
        return add_entity(model, "IfcServiceLife", *root, None, props[LIFE_TYPE].plain, duration)
    upper, likely, lower = (model.create_entity(main.at(index).ifc_type, main.at(index).value) for index in (0, 3, 1))
    return add_entity(model, "IfcServiceLifeFactor", *root, _FACTOR_TYPES[main.name], upper, likely, lower)
