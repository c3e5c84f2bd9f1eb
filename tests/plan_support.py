"""Small models with rates, and their plans. All figures are made up."""

from datetime import date

from ifc_support import Small
from service_life import core

START = 2030
AS_OF = date(START, 1, 1)


class Priced(Small):
    """Three undated walls, so each is new at the start. The figures of `total` and `years` are those of the first."""

    def rate(self, subject, indicator, amount, **more):
        return self.apply(core.set_rate(self.inventory, [subject.id()], indicator, amount, **more))

    def upkeep(self, subject, name, **more):
        return self.apply(core.set_maintenance(self.inventory, [subject.id()], name, **more))

    def quantities(self, owner, unit=None, **sizes):
        """Each name ends in its kind, such as NetArea. A Height or a Width is a length."""
        made = []
        for name, size in sizes.items():
            kind = next((each for each in ("Area", "Volume", "Weight") if name.endswith(each)), "Length")
            made.append(self.model.create_entity(f"IfcQuantity{kind}", name, None, unit, float(size)))
        quantity_set = self.add("IfcElementQuantity", "BaseQuantities", Quantities=made)
        self.add("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=quantity_set)

    def layers(self, *layers):
        """Gives the type these layers, each a name, a thickness and a life. Returns their materials."""
        new = self.model.create_entity
        materials = [new("IfcMaterial", name) for name, _, _ in layers]
        made = [new("IfcMaterialLayer", material, each[1]) for material, each in zip(materials, layers, strict=True)]
        self.model.by_type("IfcRelAssociatesMaterial")[0].RelatingMaterial = new("IfcMaterialLayerSet", made)
        for material, (_, _, life) in zip(materials, layers, strict=True):
            if life:
                self.set(material, "reference_life", life)
        return materials

    def plan(self, **study):
        return plan_of(self.model, **study)

    def forecast(self, **study):
        return self.plan(**study).forecasts[0, self.wall.id()]

    def total(self, indicator="Cost", **study):
        return self.forecast(**study).totals.get(indicator)

    def years(self, **study):
        """Counted from the start."""
        return [year - START for year in self.plan(**study).replacement_years((0, self.wall.id()))]


def lasting(life, schema="IFC4"):
    priced = Priced(schema)
    priced.set(priced.type, "reference_life", life)
    return priced


def plan_of(*models, **study):
    assessments = [core.assess(core.read_inventory(model), AS_OF) for model in models]
    return core.plan_building(list(zip(models, assessments, strict=True)), core.find_study(assessments, **study))


def with_part_values(schema, profile="iso"):
    """The model that fixtures/format-2/parts-*.ifc were written from."""
    walls = Priced(schema, profile)
    paint, *_ = walls.layers(("Paint", 0.001, 10), ("Render 2.5", 0.02, 50), ("Block", 0.2, 100), ("Paint", 0.001, 10))
    walls.set(paint, "role", "decoration")
    walls.set(walls.walls[2], "role", "none", reason="Neighbour's")
    walls.set(walls.type, "rated_part", "Render 2.5")
    walls.set(walls.wall, "installation_date", 1985)
    walls.set(walls.type, "reference_life", "30; 40; 55", part="Render 2.5", source="Data sheet")
    walls.set(walls.type, "role", "envelope", part="Render 2.5")
    walls.set(walls.wall, "outdoor_environment_grade", "LOW", part="Render 2.5", reason="Drip")
    walls.set(walls.wall, "design_level", 1.1, part="Block")
    walls.apply(core.mark_replaced(walls.inventory, [walls.wall.id()], day="2020-06-01", part="Paint (1)", note="Grey"))
    walls.inspect(walls.wall, core.Observation(4, scale="10 to 1"), "2024", part="Render 2.5", inspector="Åsa")
    walls.rate(walls.type, "cost", "8; 9; 12", part="Paint", source="Quote")
    walls.upkeep(walls.wall, "Washing", every=5, cost=2, part="Render 2.5")
    return walls
