import ifcopenshell
import ifcopenshell.guid
import pytest


class Scene:
    """A model of boxes. Each is three spans in metres, whatever unit the file has. Methods return STEP ids."""

    def __init__(self, schema, prefix):
        self.model = ifcopenshell.file(schema=schema)
        self.new = self.model.create_entity
        self.scale = 1000.0 if prefix else 1.0
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        units = self.new("IfcUnitAssignment", [self.new("IfcSIUnit", None, "LENGTHUNIT", prefix, "METRE")])
        self.rooted("IfcProject", RepresentationContexts=[self.context], UnitsInContext=units)

    def rooted(self, ifc_class, **attributes):
        return self.new(ifc_class, ifcopenshell.guid.new(), **attributes)

    def point(self, *metres):
        return self.new("IfcCartesianPoint", [number * self.scale for number in metres])

    def axes(self, at=(0, 0, 0), across=(1.0, 0.0, 0.0)):
        up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        return self.new("IfcAxis2Placement3D", self.point(*at), up, self.new("IfcDirection", across))

    def solid(self, x, y, z):
        corners = [self.point(x[i], y[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", corners + corners[:1]))
        up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        return self.new("IfcExtrudedAreaSolid", profile, self.axes((0, 0, z[0])), up, (z[1] - z[0]) * self.scale)

    def add(self, ifc_class, *boxes, at=(0, 0, 0), across=(1.0, 0.0, 0.0), **attributes):
        product = self.rooted(ifc_class, **attributes)
        product.ObjectPlacement = self.new("IfcLocalPlacement", None, self.axes(at, across))
        if boxes:
            items = [self.solid(*box) for box in boxes]
            shape = self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", items)
            product.Representation = self.new("IfcProductDefinitionShape", Representations=[shape])
        return product.id()

    def cut(self, host_id, box):
        host, opening = self.model.by_id(host_id), self.model.by_id(self.add("IfcOpeningElement", box))
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)

    def add_broken(self, ifc_class):
        """Products with no shape, a solid with no depth, a solid with no profile, and a shape with no items."""
        ids = [self.add(ifc_class, ((0, 1), (0, 1), (0, 1))) for _ in range(3)]
        flat, hollow, empty = (self.model.by_id(id_).Representation.Representations[0] for id_ in ids)
        flat.Items[0].Depth = 0.0
        self.model.remove(hollow.Items[0].SweptArea)
        empty.Items = []
        return [self.add(ifc_class), *ids]


@pytest.fixture(params=[("IFC4", None), ("IFC2X3", "MILLI")], ids=["metres", "millimetres"])
def scene(request):
    return Scene(*request.param)
