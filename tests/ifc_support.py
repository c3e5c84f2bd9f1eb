"""Small models with one subject of every kind, and short ways to edit and read a model."""

import re
from itertools import count

import ifcopenshell
import ifcopenshell.guid

from service_life import core
from service_life.core.actions.fill import fill_from_library
from service_life.core.building.stored_search import store_search
from service_life.core.library.catalogue import shipped_libraries
from service_life.core.library.proposals import propose
from service_life.core.method.inputs.inventory import Kind
from service_life.core.method.inputs.pins import Pin, pins_text
from service_life.core.method.inputs.readings import ReadingKind, Series
from service_life.core.method.inputs.scales import Gauge
from service_life.core.method.inputs.values import Change, Edit, Value
from service_life.core.method.inputs.weather import Weathering

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
PROFILES = ("iso", "strict")
DIALECTS = [(schema, profile) for schema in SCHEMAS for profile in PROFILES]


class Small:
    """A valid model without geometry: three walls of one type and one material, in a room."""

    def __init__(self, schema="IFC4", profile="iso"):
        self.model = ifcopenshell.file(schema=schema)
        self._numbers = count(1)
        new = self.model.create_entity
        firm = new("IfcOrganization", Name="Other firm")
        user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Other"), firm)
        tool = new("IfcApplication", firm, "1", "Other tool", "other")
        self.history = new("IfcOwnerHistory", user, tool, None, "NOCHANGE", None, None, None, 1_600_000_000)
        origin = new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin)
        units = new("IfcUnitAssignment", [new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")])
        self.project = self.add("IfcProject", "Project", RepresentationContexts=[context], UnitsInContext=units)
        self.site = self.place("IfcSite", "Site", self.project)
        self.building = self.place("IfcBuilding", "Building", self.site)
        self.storey = self.place("IfcBuildingStorey", "Storey", self.building)
        inside = {"InteriorOrExteriorSpace": "INTERNAL"} if schema == "IFC2X3" else {}
        self.space = self.place("IfcSpace", "Room", self.storey, **inside)
        self.walls = [self.add("IfcWall", f"Wall {letter}") for letter in "ABC"]
        self.wall = self.walls[0]
        self.add("IfcRelContainedInSpatialStructure", RelatedElements=self.walls, RelatingStructure=self.space)
        self.type = self.add_type("Wall type", self.walls)
        self.material = new("IfcMaterial", "Brick")
        self.add("IfcRelAssociatesMaterial", RelatedObjects=[self.type], RelatingMaterial=self.material)
        self.zone, self.system = self.add("IfcZone", "Zone"), self.add("IfcSystem", "System")
        self.add("IfcRelAssignsToGroup", RelatedObjects=[self.space], RelatingGroup=self.zone)
        self.add("IfcRelAssignsToGroup", RelatedObjects=self.walls, RelatingGroup=self.system)
        self.asset = self.add_asset("Asset", self.walls[1:])
        if profile != "iso":
            self.apply(core.convert_profile(self.inventory, profile))

    def without_owners(self):
        """As Bonsai starts an IFC4 project."""
        for ifc_class in (
            "IfcOwnerHistory",
            "IfcPersonAndOrganization",
            "IfcPerson",
            "IfcApplication",
            "IfcOrganization",
        ):
            for entity in self.model.by_type(ifc_class):
                self.model.remove(entity)
        self.history = None
        return self

    def add(self, ifc_class, name=None, **attributes):
        global_id = ifcopenshell.guid.compress(f"{next(self._numbers):032x}")
        return self.model.create_entity(ifc_class, global_id, self.history, name, **attributes)

    def place(self, ifc_class, name, whole, **attributes):
        place = self.add(ifc_class, name, CompositionType="ELEMENT", **attributes)
        self.add("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[place])
        return place

    def add_type(self, name, occurrences=(), ifc_class="IfcWallType"):
        made = self.add(ifc_class, name, PredefinedType="NOTDEFINED")
        for occurrence in occurrences:
            for relation in self.model.get_inverse(occurrence):
                if relation.is_a("IfcRelDefinesByType"):
                    relation.RelatedObjects = [each for each in relation.RelatedObjects if each != occurrence]
        if occurrences:
            self.add("IfcRelDefinesByType", RelatedObjects=list(occurrences), RelatingType=made)
        return made

    def add_asset(self, name, members):
        asset = self.add("IfcAsset", name)
        self.add("IfcRelAssignsToGroup", RelatedObjects=members, RelatingGroup=asset)
        if self.model.schema == "IFC2X3":
            new, user = self.model.create_entity, self.history.OwningUser
            cost = new("IfcCostValue", AppliedValue=new("IfcMonetaryMeasure", 1.0), CostType="Value")
            costs = dict.fromkeys(("OriginalValue", "CurrentValue", "TotalReplacementCost", "DepreciatedValue"), cost)
            people = {"Owner": user, "User": user, "ResponsiblePerson": user.ThePerson}
            demanded = {"AssetID": name, "IncorporationDate": new("IfcCalendarDate", 1, 1, 2010), **costs, **people}
            for attribute, value in demanded.items():
                setattr(asset, attribute, value)
        return asset

    def measure(self, value):
        """Text, a real or an integer; or a pair of an IFC type and its value."""
        if value is None:
            return None
        plain = {str: "IfcText", float: "IfcReal", int: "IfcInteger", bool: "IfcBoolean"}
        return self.model.create_entity(*(value if isinstance(value, tuple) else (plain[type(value)], value)))

    def single(self, name, value, unit=None):
        return self.model.create_entity("IfcPropertySingleValue", name, None, self.measure(value), unit)

    def bounded(self, name, lower, upper):
        return self.model.create_entity("IfcPropertyBoundedValue", name, None, self.measure(upper), self.measure(lower))

    def pset(self, owners, name, properties):
        """A set as another tool writes it. The properties are entities, or values by name."""
        if isinstance(properties, dict):
            properties = [self.single(*each) for each in properties.items()]
        made = self.add("IfcPropertySet", name, HasProperties=properties)
        owners = owners if isinstance(owners, list) else [owners]
        for owner in owners:
            if owner.is_a("IfcTypeObject"):
                owner.HasPropertySets = [*(owner.HasPropertySets or ()), made]
        if others := [owner for owner in owners if not owner.is_a("IfcTypeObject")]:
            self.add("IfcRelDefinesByProperties", RelatedObjects=others, RelatingPropertyDefinition=made)
        return made

    def native_life(self, owner, life_type, duration):
        life = self.add("IfcServiceLife", "Life", ServiceLifeType=life_type, ServiceLifeDuration=duration)
        self.add("IfcRelAssignsToControl", RelatedObjects=[owner], RelatingControl=life)
        return life

    def subject(self, kind):
        return self.wall if kind is Kind.OCCURRENCE else getattr(self, kind.value)

    @property
    def inventory(self):
        return core.read_inventory(self.model)

    def apply(self, change, **who):
        return core.apply_change(self.model, change, **who)

    def set(self, subjects, key, value, **origin):
        return self.apply(core.set_value(self.inventory, _ids(subjects), key, value, **origin))

    def clear(self, subjects, key):
        return self.apply(core.clear_value(self.inventory, _ids(subjects), key))

    def inspect(self, subjects, criteria, day, **more):
        return self.apply(core.record_inspection(self.inventory, _ids(subjects), criteria, day=day, **more))

    def value(self, subject, key="reference_life"):
        return self.inventory.stated(subject.id()).get(key)

    def likely(self, subject, key="reference_life"):
        value = self.value(subject, key)
        return value and value.content.likely

    def doubts(self, subject):
        return self.inventory.doubts.get(subject.id(), ())

    def result(self, element):
        return core.assess(self.inventory).results[element.id()]

    def sets(self, subject, name):
        """The subject's own property sets of that name."""
        links = [link for link in self.model.get_inverse(subject) if link.is_a("IfcRelDefinesByProperties")]
        found = [link.RelatingPropertyDefinition for link in links]
        found += getattr(subject, "HasPropertySets", None) or ()
        return [each for each in found if each.Name == name]

    def property(self, subject, set_name, name):
        (only,) = self.sets(subject, set_name)
        return next((each for each in only.HasProperties if each.Name == name), None)


def _ids(subjects):
    return [each.id() for each in (subjects if isinstance(subjects, list) else [subjects])]


def with_every_field(schema, profile):
    """A model that states every field once."""
    small = Small(schema, profile)
    who = {"author": "Åsa Berg", "organisation": "Berg & Co"}
    entries = [
        (small.project, "prefix", "SE-TRV-X_"),
        (small.project, "grade_scale", "VERYLOW=0.5; LOW=0.75; NORMAL=1; HIGH=1.25; VERYHIGH=1.5"),
        (small.project, "condition_scale", "Office: New; Worn; Spent"),
        (small.project, "grade_spread", "5%"),
        (small.project, "confidence", "90%"),
        (small.project, "completion_date", "2012-06-30"),
        (small.project, "as_of_date", "2025"),
        (small.project, "assume_replaced", "yes"),
        (small.project, "libraries", "hud | rics"),
        (small.project, "replaceable_life", "30"),
        (small.project, "services_life", "18"),
        (small.project, "maintainable_life", "6 months"),
        (small.project, "study_start", "2030"),
        (small.project, "study_period", "50"),
        (small.project, "discount_rate", "3.5%"),
        (small.project, "currency", "sek"),
        (small.project, "replace_cover", "yes"),
        (small.project, "fractional_count", "no"),
        (small.project, "preset", "BR18"),
        (small.project, "price_rise", "2%"),
        (small.project, "floor_area", "1250 m²"),
        (small.project, "budget", "80 000"),
        (small.project, "saves_up", "yes"),
        (small.project, "opening_fund", "12500.50"),
        (small.project, "report_project", "Sample house"),
        (small.project, "report_client", "Sample client"),
        (small.project, "report_author", "Åsa Berg"),
        (small.project, "report_revision", "P01"),
        (small.building, "design_life", "50; 60; 100"),
        (small.type, "reference_life", "(20; 0), (30; 50), (50; 100)"),
        (small.material, "reference_life", "19.8"),
        (small.type, "quality_of_components", "1.1"),
        (small.type, "design_level", "0.8; 0.9; 1.2"),
        (small.type, "work_execution_level", "(0.9; 0), (1.1; 100)"),
        (small.wall, "indoor_environment", "1"),
        (small.wall, "outdoor_environment", "0.8"),
        (small.system, "in_use_conditions", "1.2"),
        (small.system, "maintenance_level", "0.5"),
        (small.wall, "quality_of_components_grade", "HIGH"),
        (small.type, "design_level_grade", "NORMAL"),
        (small.storey, "work_execution_level_grade", "LOW"),
        (small.zone, "indoor_environment_grade", "VERYHIGH"),
        (small.site, "outdoor_environment_grade", "VERYLOW"),
        (small.building, "in_use_conditions_grade", "NORMAL"),
        (small.project, "maintenance_level_grade", "HIGH"),
        (small.type, "reference_utilization", "0.125"),
        (small.space, "utilization", "0.1; 0.125; 0.5"),
        (small.wall, "exposure", "exposed"),
        (small.type, "outer_face", "last"),
        (small.wall, "installation_date", "2010-04-21"),
        (small.type, "category", "permanent"),
        (small.type, "role", "structure"),
        (small.type, "rated_part", "Brick"),
    ]
    for subject, key, value in entries:
        small.apply(core.set_value(small.inventory, [subject.id()], key, value), **who)
    origin = {"source": "Data sheet, p. 3", "reason": "Öl-treated oak"}
    life = core.set_value(small.inventory, [small.wall.id()], "reference_life", "20; 25; 40", **origin)
    note = Edit(small.wall.id(), "accepted_findings", Value('{"short-life": "Agreed"}'))
    small.apply(life + Change((note,)), **who)
    small.apply(store_search(core.assess(small.inventory), {small.walls[1].id(): small.wall.id()}, "0"), **who)
    weather = core.choose_weather(small.inventory, prevailing="SW").text
    found = Edit(small.wall.id(), "weathering", Value(Weathering("SW", 225, 90, 12.0, 0.1, 1.7).text))
    small.apply(Change((Edit(small.project.id(), "site_weather", Value(weather)), found)), **who)
    _add_records(small, who)
    _add_rates(small, who)
    small.apply(core.set_assumption(small.inventory, "rebar", 100), **who)
    longer = core.try_change(small.inventory, [small.type.id()], life=80, cost=500, per="m2")
    pins = Edit(small.project.id(), "pins", Value(pins_text([Pin(small.wall.GlobalId, "", 2035, 2033)])))
    small.apply(core.keep_option(small.inventory, "Längre", longer) + Change((pins,)), **who)
    small.apply(core.convert_profile(small.inventory, profile), **who)
    small.apply(core.write_estimates(core.assess(small.inventory)), **who)
    return small


def _add_records(small, who):
    damp = core.Observation("14", "Damp", unit="%", as_new=10, limit=20)
    worn, second, third = core.Observation("worn"), small.walls[1].id(), small.walls[2].id()
    start = 1_704_067_200  # 1 January 2024
    readings = (
        Series(
            "Crack width", ReadingKind.MEASURED, (start, start + 60, start + 90_000), (0, 0.25, 1.5), Gauge("mm", 0, 5)
        ),
        Series("Run hours", ReadingKind.METER, (start, start + 28_800, start + 57_600), (7, 8, 9)),
    )
    for verb in (
        lambda now: core.record_inspection(now, [second], core.Observation(7, scale="10 to 1"), day="2015"),
        lambda now: core.mark_replaced(now, [second], day="2016-03-01", note="Frost"),
        lambda now: core.record_inspection(now, [second], [worn, damp], day="2024", inspector="Åsa", note="North side"),
        lambda now: core.record_inspection(now, [small.asset.id(), small.space.id()], "TG1", day="2020"),
        lambda now: core.set_triggers(now, [small.type.id()], "Damp", maintenance=14, replacement=18),
        lambda now: Change((Edit(third, "readings", Value(readings)),)),
    ):
        small.apply(verb(small.inventory), **who)


def _add_rates(small, who):
    wall, of_type, brick = ([each.id()] for each in (small.wall, small.type, small.material))
    for verb in (
        lambda now: core.set_rate(now, of_type, "carbon", 60, source="Declaration"),
        lambda now: core.set_rate(now, of_type, "cost", "400; 450; 520", per="m2", source="Quote"),
        lambda now: core.set_rate(now, of_type, "water", "(1; 0), (3; 100)", phase="disposal"),
        lambda now: core.set_maintenance(now, of_type, "Ölning", every=6, cost=45, carbon=1.5, per="m2"),
        lambda now: core.set_maintenance(now, wall, "Washing", lead_in=1, duration=2, lead_out=3, carbon=0.8),
        lambda now: core.set_rate(now, wall, "primary energy", 12, phase="transport", per="m"),
        lambda now: core.set_rate(now, brick, "carbon", -0.2, per="kg"),
    ):
        small.apply(verb(small.inventory), **who)


def reopened(model):
    return ifcopenshell.file.from_string(model.to_string())


def lines(model):
    """Each entity's line of the file, by id."""
    return {int(number): text for number, text in re.findall(r"^#(\d+)=(.*)$", model.to_string(), re.MULTILINE)}


def fill(model):
    inventory = core.read_inventory(model)
    choices = [(each, each.matches[0]) for each in propose(inventory, shipped_libraries())]
    return core.apply_change(model, fill_from_library(inventory, choices))


def write_estimates(model):
    return core.apply_change(model, core.write_estimates(core.assess(core.read_inventory(model))))


def results(model):
    """Reference, estimated and residual life by GlobalId."""
    assessment = core.assess(core.read_inventory(model))
    return {
        assessment.inventory.subjects[id_].global_id: tuple(life and round(life, 6) for life in result[2:5])
        for id_, result in assessment.results.items()
    }


def statements(inventory):
    """What each subject states, less where it is stored and by whom."""
    return {
        (id_, key): (value.content, value.source, value.reason)
        for id_, stated in inventory.values.items()
        for key, value in stated.items()
    }
