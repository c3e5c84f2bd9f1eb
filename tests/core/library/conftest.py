from functools import cache

import ifcopenshell
import ifcopenshell.guid
import pytest

from service_life import core
from service_life.core.actions.fill import fill_from_library
from service_life.core.library.catalogue import shipped_libraries
from service_life.core.library.proposals import propose


class Maker:
    """A made-up model, in metres, with no geometry."""

    def __init__(self, schema="IFC4"):
        self.model = ifcopenshell.file(schema=schema)
        self.project = self.rooted("IfcProject", Name="Test")
        self._materials = {}

    def rooted(self, ifc_class, **attributes):
        return self.model.create_entity(ifc_class, GlobalId=ifcopenshell.guid.new(), **attributes)

    def material(self, name, **attributes):
        if name not in self._materials:
            self._materials[name] = self.model.create_entity("IfcMaterial", Name=name, **attributes)
        return self._materials[name]

    def element(self, ifc_class, name="", material="", layers=(), code="", of_type=None, whole=None, **properties):
        """`ifc_class` may end in `.PREDEFINED`, `code` is "system:code", and `layers` are (name, millimetres)."""
        ifc_class, _, predefined = ifc_class.partition(".")
        element = self.rooted(ifc_class, Name=name or None, **({"PredefinedType": predefined} if predefined else {}))
        if material or layers:
            made_of = self.material(material) if material else self._layer_set(layers)
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=made_of)
        if code:
            system, text = code.split(":")
            source = self.model.create_entity("IfcClassification", Name=system)
            reference = self.model.create_entity("IfcClassificationReference", None, text, None, source)
            self.rooted("IfcRelAssociatesClassification", RelatedObjects=[element], RelatingClassification=reference)
        if of_type:
            self.rooted("IfcRelDefinesByType", RelatedObjects=[element], RelatingType=of_type)
        if whole:
            self.rooted("IfcRelAggregates", RelatedObjects=[element], RelatingObject=whole)
        if properties:
            values = [
                self.model.create_entity("IfcPropertySingleValue", key, None, self.model.createIfcBoolean(value))
                for key, value in properties.items()
            ]
            pset = self.rooted("IfcPropertySet", Name=f"Pset_{ifc_class[3:]}Common", HasProperties=values)
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=pset)
        return element

    def _layer_set(self, layers):
        made = [self.model.createIfcMaterialLayer(self.material(name), size / 1000) for name, size in layers]
        return self.model.createIfcMaterialLayerSet(made)

    def inventory(self):
        return core.read_inventory(self.model)

    def state(self, entity, key, value):
        core.apply_change(self.model, core.set_value(self.inventory(), [entity.id()], key, value))

    def components(self, element, libraries=None):
        return core.assess(_filled(self.inventory(), libraries)).results[element.id()].estimate.parts

    def rows(self, element, libraries=None):
        """After a fill, the library and item that each of the element's components cites."""
        components = self.components(element, libraries)
        return [each.life and each.life.value.source.split(",")[0] for each in components]


def _filled(inventory, libraries=None):
    proposals = propose(inventory, shipped_libraries() if libraries is None else libraries)
    return inventory.after(fill_from_library(inventory, [(each, each.matches[0]) for each in proposals]))


@pytest.fixture
def maker():
    return Maker


@pytest.fixture
def made():
    return Maker()


@pytest.fixture
def filled():
    """Gives the Inventory after every best match is taken."""
    return _filled


@pytest.fixture(scope="session")
def public(shared):
    """Gives the Inventory of a public model by its file name."""

    @cache
    def inventory(name):
        return core.read_inventory(core.open_model(shared / "models" / name))

    return inventory
