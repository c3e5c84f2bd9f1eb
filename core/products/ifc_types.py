"""The exchange of ISO 15686-4 clauses 4 to 6: a product type with its property sets, in IFC or ifcXML."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..fields.table import field_of
from ..ifc.entities import new_global_id
from ..ifc.ifcxml import xml_of
from ..ifc.model_files import save_model
from ..ifc.raw import Entity, Model
from ..ifc.read.values import read_model
from ..ifc.write.apply import apply_change
from ..method.inputs import keys
from ..method.inputs.carbon import module_of
from ..method.inputs.factors import FACTORS
from ..method.inputs.impacts import CARBON, Stage, sorted_impacts
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change, Edit
from ..method.plan.rates import generic_rates, rates_stated_by
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from .records import Product

_SETTINGS = (keys.PROFILE, keys.PREFIX, keys.CURRENCY)
_PRODUCT_FACTORS = (*(factor.key for factor in FACTORS), keys.REFERENCE_UTILIZATION)


def products_in_model(model: Model, file_name: str) -> Iterator[Product]:
    """Yield the types and materials that have a life or a rate."""
    if not model.by_type("IfcProject"):
        model.create_entity("IfcProject", new_global_id(), Name=file_name)
    inventory = read_model(model)
    for subject in (*inventory.of_kind(Kind.TYPE), *inventory.of_kind(Kind.MATERIAL)):
        stated, rates = inventory.stated(subject.id), rates_stated_by(inventory, subject.id)
        if all(each.topic != (CARBON, None) for each in rates):
            rates += generic_rates(inventory, subject.id)
        impacts, modules = sorted_impacts(each.impact for each in rates), defaultdict[str, float](float)
        carbon = [each for each in impacts if each.indicator == CARBON and each.stage is not Stage.USE]
        for impact in (each for each in carbon if each.per is carbon[0].per):
            modules[module_of(impact)] += impact.amount.likely
        if (life := inventory.content(keys.REFERENCE_LIFE, subject.id)) or impacts:
            per = next((each.per for each in (*carbon, *impacts)), None)
            source = f"Type {file_name}, {subject.label}"
            factors = tuple((key, stated[key].content) for key in _PRODUCT_FACTORS if key in stated)
            yield Product(
                subject.label,
                per,
                life,
                dict(modules),
                source,
                f"1 {per}" * bool(per),
                factors=factors,
                impacts=impacts,
                currency=inventory.currency,
            )


def save_product_type(model: Model, inventory: Inventory, type_id: int, path: PathLike) -> None:
    """Save one type with its property sets and materials, and without its shape, as .ifc or .ifcxml.

    >>> save_product_type(model, inventory, window_type.id(), "window.ifcxml")
    """
    import ifcopenshell

    ending = check_ending(path, ".ifc", ".ifcxml")
    if type_id not in inventory.subjects or inventory.subjects[type_id].kind is not Kind.TYPE:
        raise Refusal("not-a-type", id=type_id)
    copy, product = _Copier(ifcopenshell.file(schema=model.schema_identifier)), model.by_id(type_id)
    project = copy(model.by_id(inventory.project_id))
    project.GlobalId = new_global_id()
    project.Name = product.Name or "Product"
    project.LongName = None
    project.Description = None
    stated = inventory.stated(inventory.project_id)
    settings = (Edit(project.id(), key, stated[key]) for key in _SETTINGS if key in stated)
    apply_change(copy.model, Change(tuple(settings)))
    copied = copy(product)
    for link in product.HasAssociations:
        copy(link, RelatedObjects=[copied])
    if model.schema != "IFC2X3":
        copy.model.create_entity(
            "IfcRelDeclares", new_global_id(), RelatingContext=project, RelatedDefinitions=[copied]
        )
    # Materials, and IFC2X3's own entities, point to the type or are pointed at, so they are written anew.
    edits = (
        Edit(entity.id(), key, value)
        for id_, entity in copy.made.items()
        if id_ != inventory.project_id
        for key, value in inventory.stated(id_).items()
        if (field := field_of(key)) and field.group and not value.foreign
    )
    apply_change(copy.model, Change(tuple(edits)))
    if ending == ".ifc":
        save_model(copy.model, path)
    else:
        with replacing(path) as draft:
            draft.write_bytes(xml_of(copy.model))


class _Copier:
    """Copies into another model, leaving out shapes. Unlike `file.add`, it converts no units."""

    def __init__(self, model: Model) -> None:
        self.model, self.made = model, dict[int, Entity]()

    def __call__(self, value: Any, **given: Any) -> Any:
        if isinstance(value, tuple):
            return [self(each) for each in value]
        if not hasattr(value, "is_a"):
            return value
        if not value.id():
            return self.model.create_entity(value.is_a(), value.wrappedValue)
        if value.id() not in self.made:
            names = (value.attribute_name(at) for at in range(len(value)))
            kept = {
                name: each
                for name, each in zip(names, value, strict=True)
                if each is not None and name != "RepresentationMaps"
            }
            arguments = {name: given.get(name) or self(each) for name, each in kept.items()}
            self.made[value.id()] = self.model.create_entity(value.is_a(), **arguments)
        return self.made[value.id()]
