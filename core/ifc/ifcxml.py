"""ifcXML for product types: it is read in IFC2X3's and IFC4's style, and written as ISO 15686-4 shows it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..support.messages import Refusal
from ..support.text import without_controls
from ..support.xml import local_name
from .raw import Entity, Model

_ONLY_IN_2X3 = {
    "IfcServiceLife",
    "IfcServiceLifeFactor",
    "IfcEnvironmentalImpactValue",
    "IfcExtendedMaterialProperties",
}
_OF_A_BUILDING = {"IfcBuildingStorey", "IfcRelContainedInSpatialStructure"}
_SHAPES = ("RepresentationMaps", "Representation", "RepresentationContexts", "ObjectPlacement")
_COMMON = "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common"
_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"
_NAMESPACES = {
    "IFC2X3": "http://www.iai-tech.org/ifcXML/IFC2x3/FINAL",
    "IFC4": "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/XML",
    "IFC4X3": "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3",
}
_TRUTHS = {"true": True, "false": False, "1": True, "0": False, "unknown": "UNKNOWN"}


def is_ifcxml(root: Element) -> bool:
    return any(local_name(each.tag).startswith("Ifc") for each in root.iter())


def model_from_xml(root: Element, file_name: str) -> Model:
    """Build a model of all but the shapes. What the schema does not know is passed over."""
    import ifcopenshell

    names = {name for each in root.iter() for name in (local_name(each.tag), _type_of(each))}
    if names & _OF_A_BUILDING:
        raise Refusal("ifc-xml", name=file_name)
    declared = " ".join(f"{each.tag} {each.get('schema', '')}" for each in (root, *root)).upper()
    # The standard's examples are in the style of IFC2X3, and use what only IFC4 has.
    is_2x3 = bool(names & _ONLY_IN_2X3) or ("2X3" in declared and "SetPointValue" not in names)
    schema = "IFC2X3" if is_2x3 else "IFC4X3" if "4X3" in declared or "IFC4/3" in declared else "IFC4"
    reader = _Reader(ifcopenshell.file(schema=schema), root)
    try:
        reader.read_all(root)
    except RecursionError as error:
        raise Refusal("not-a-product-file", file=file_name) from error
    return reader.model


def _type_of(element: Element) -> str:
    return element.get("type", "").rpartition(":")[2]


class _Reader:
    def __init__(self, model: Model, root: Element) -> None:
        from ifcopenshell.ifcopenshell_wrapper import schema_by_name

        self.model, self._made = model, dict[Element, Entity]()
        self._declarations = {each.name(): each for each in schema_by_name(model.schema_identifier).declarations()}
        self._by_id = {each.get("id"): each for each in root.iter() if each.get("id")}

    def read_all(self, element: Element) -> None:
        if not local_name(element.tag).startswith("Ifc"):
            for child in element:
                self.read_all(child)
        else:
            self._item(element)

    def _item(self, element: Element, expected: str = "") -> Entity | None:
        """Return the entity or the measure that an element is, or refers to."""
        if reference := element.get("ref") or element.get("href"):
            if (target := self._by_id.get(reference.lstrip("#"))) is None:
                return None
            element = target
        if element in self._made:
            return self._made[element]
        tag = local_name(element.tag).removesuffix("-wrapper")
        declaration = self._declarations.get(_type_of(element) or (tag if tag.startswith("Ifc") else expected))
        if declaration is None or not declaration.as_entity():
            return self._measure(declaration and declaration.name(), element.text or "")
        if declaration.is_abstract():
            return None
        entity = self._made[element] = self.model.create_entity(declaration.name())
        children = {local_name(each.tag): each for each in element}
        for attribute in declaration.all_attributes():
            name = attribute.name()
            if name not in _SHAPES and (name in children or name in element.attrib):
                with suppress(IndexError, RuntimeError, TypeError, ValueError):
                    setattr(entity, name, self._value(entity, attribute, children.get(name), element.get(name)))
        for inverse in (each for each in declaration.all_inverse_attributes() if each.name() in children):
            for other in self._items(children[inverse.name()], inverse.entity_reference().name()):
                name = inverse.attribute_reference().name()
                with suppress(AttributeError, IndexError, RuntimeError, TypeError, ValueError):
                    is_list = other.attribute_type(name).startswith("AGGREGATE")
                    setattr(other, name, [*(getattr(other, name) or ()), entity] if is_list else entity)
        return entity

    def _items(self, holder: Element, expected: str) -> list[Entity]:
        """In IFC4's style, an attribute that holds one entity is that entity."""
        inner = [each for each in holder if local_name(each.tag).startswith("Ifc")]
        found = (self._item(each, expected) for each in inner or [holder])
        return [each for each in found if each is not None]

    def _value(self, entity: Entity, attribute: Any, child: Element | None, text: str | None) -> Any:
        kind = entity.attribute_type(attribute.name())
        if "ENTITY" in kind and child is not None:
            named = attribute.type_of_attribute().as_named_type()
            items = self._items(child, named.declared_type().name() if named else "")
            return (items if kind.startswith("AGGREGATE") else items[0]) if items else None
        text = text if child is None else child.text
        if kind.startswith("AGGREGATE"):
            texts = [each.text or "" for each in child] if child is not None and len(child) else (text or "").split()
            return [_plain(kind, each) for each in texts]
        return _plain(kind, text or "")

    def _measure(self, ifc_type: str | None, text: str) -> Entity | None:
        """The standard's examples have types that IFC lacks, such as IfcDurationMeasure."""
        for name in filter(None, (ifc_type, "IfcReal", "IfcLabel")) if text.strip() else ():
            with suppress(IndexError, RuntimeError, TypeError, ValueError):
                return self.model.create_entity(name, _plain(self.model.create_entity(name).attribute_type(0), text))
        return None


def _plain(kind: str, text: str) -> Any:
    text = text.strip()
    if kind.endswith("DOUBLE"):
        return float(text.replace(",", "."))  # the standard's examples have decimal commas
    if kind.endswith("INT"):
        return int(text)
    if kind in ("BOOL", "LOGICAL"):
        return _TRUTHS.get(text.lower())
    return text.upper() if kind == "ENUMERATION" else text


def xml_of(model: Model) -> bytes:
    namespaces = {"xmlns": _NAMESPACES[model.schema], "xmlns:ex": _COMMON, "xmlns:xsi": _INSTANCE}
    root = Element("ex:iso_10303_28", namespaces, version="2.0")
    body = SubElement(root, "uos", id="uos_1", schema=model.schema)
    for entity in sorted(model, key=lambda each: each.id()):
        element = SubElement(body, entity.is_a(), id=f"i{entity.id()}")
        for at, value in ((at, each) for at, each in enumerate(entity) if each is not None):
            holder = SubElement(element, entity.attribute_name(at))
            if isinstance(value, tuple) or hasattr(value, "is_a"):
                holder.extend(_inner(value if isinstance(value, tuple) else (value,)))
            else:
                holder.text = _text(value).lower() if entity.attribute_type(at) == "ENUMERATION" else _text(value)
    indent(root)
    written: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return written


def _inner(values: tuple[Any, ...]) -> Iterator[Element]:
    for value in values:
        if hasattr(value, "is_a") and value.id():
            yield Element(value.is_a(), {"xsi:nil": "true", "ref": f"i{value.id()}"})
        else:
            element = Element(value.is_a() if hasattr(value, "is_a") else "ex:string-wrapper")
            element.text = _text(getattr(value, "wrappedValue", value))
            yield element


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else without_controls(str(value))
