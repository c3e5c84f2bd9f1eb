"""A seeded state machine: whatever is done, in any order, a saved file differs only as the user meant it to."""

import copy
from random import Random

import bpy
import ifcopenshell
import ifcopenshell.util.element
import pytest

import service_life
from harm_support import differences, invalid_attributes, their_data
from service_life.core.display.modes import MODES
from service_life.core.ifc.read.values import read_model
from service_life.scene import sync
from support import write_house

STEPS = 45
SEEDS = [("IFC4", 1), ("IFC4", 2), ("IFC2X3", 3), ("IFC4X3", 4), ("IFC4 with no owner", 5)]
# They have no openings or parts, so Bonsai changes nothing else along with them.
LOOSE = ("Bath", "Boiler", "Garden table", "Water butt", "Radiator", "Solar", "post")


class Machine:
    """`states` runs beside Blender's undo steps. Each is the user's data, and what each subject states of ours."""

    def __init__(self, app, seed):
        self.app, self.random, self.log = app, Random(seed), []
        self.invalid = invalid_attributes(app.model)
        self.states, self.at = [(their_data(app.model), self.statements())], 0
        self.unsaved_moves = set()

    def run(self):
        rules = [self.edit] * 5 + [self.change_view] * 5 + [self.undo] * 4 + [self.redo] * 2
        rules += [self.save] * 3 + [self.reopen, self.reopen_blend, self.disable]
        if self.app.host == "bonsai":
            rules += [self.duplicate, self.delete, self.move, self.change_type, self.edit_set] + [self.hide_storey] * 2
        self.app.view.show_colours = True
        self.done()
        for _ in range(STEPS):
            rule = self.random.choice(rules)
            self.log.append(rule.__name__)
            rule()
            sync.tick()
            sync.tick()
        self.save()
        self.app.view.show_colours = False
        assert not [obj.name for obj in self.app.objects("IfcElement") if obj.hide_get() or obj.hide_viewport], (
            " ".join(self.log)
        )

    def statements(self, model=None):
        inventory = read_model(model or self.app.model)
        return {
            inventory.subjects[id_].global_id or inventory.subjects[id_].name: {k: v.content for k, v in own.items()}
            for id_, own in inventory.values.items()
        }

    def done(self, theirs=None):
        """Pushes one undo step. With no `theirs`, nothing of the user's may have changed."""
        self.app.step()
        self.states[self.at + 1 :] = [(theirs or self.states[self.at][0], self.statements())]
        self.at += 1

    def done_by_user(self):
        """Bonsai's own edit is taken as it comes, but for where the elements stand."""
        before, theirs = self.states[self.at][0], their_data(self.app.model)
        for key in before.keys() & theirs.keys():
            theirs[key] |= {aspect: each for aspect, each in before[key].items() if aspect == "ObjectPlacement"}
        self.done(theirs)

    def pick(self, count=1, names=("",)):
        visible = [obj for name in names for obj in self.app.objects("IfcElement", name) if obj.visible_get()]
        chosen = self.random.sample(visible, min(count, len(visible)))
        for obj in bpy.context.view_layer.objects.selected[:]:
            obj.select_set(False)
        for obj in chosen:
            obj.select_set(True)
            bpy.context.view_layer.objects.active = obj
        return chosen

    def edit(self):
        years, day = self.random.randrange(5, 80), f"2021-03-{self.random.randrange(1, 28):02}"
        verb, properties = self.random.choice(
            [
                ("set_value", {"value": str(years)}),
                ("set_value", {"value": str(years), "target": "TYPE"}),
                ("set_value", {"field": "design_level", "value": "0.9"}),
                ("set_value", {"field": "profile", "value": self.random.choice(["iso", "strict"])}),
                ("clear_value", {}),
                ("copy_values", {}),
                ("fill_from_library", {}),
                ("write_estimates", {}),
                ("clear_estimates", {}),
                ("set_rate", {"indicator": "ClimateChange", "amount": str(years), "target": "OCCURRENCE"}),
                ("record_inspection", {"value": "7", "scale": "10 to 1", "day": day}),
                ("mark_replaced", {"day": day}),
            ]
        )
        self.log[-1] = verb
        self.pick(6, self.random.choice([("",), LOOSE]))
        try:
            getattr(bpy.ops.service_life, verb)(**properties)
        except RuntimeError as refusal:
            assert "Traceback" not in str(refusal)
        self.done()

    def change_view(self):
        view, choose = self.app.view, self.random.choice
        storeys = ["", *(each.GlobalId for each in self.app.model.by_type("IfcBuildingStorey"))]
        name, value = choose(
            [
                ("show_colours", not view.show_colours),
                ("show_colours", True),
                ("colour_by", choose([key for key in MODES if key not in ("cost", "carbon", "replacements")])),
                ("hidden_bands", [self.random.random() < 0.4 for _ in view.hidden_bands]),
                ("storey_global_id", choose(storeys)),
                ("years_ahead", self.random.randrange(60)),
                ("use_below", not view.use_below),
            ]
        )
        self.log[-1] = name
        setattr(view, name, value)
        self.done()

    def undo(self):
        for _ in range(min(self.at, self.random.randint(1, 3))):
            self.app.undo()
            self.at -= 1
        assert self.statements() == self.states[self.at][1], " ".join(self.log)

    def redo(self):
        for _ in range(min(len(self.states) - 1 - self.at, self.random.randint(1, 3))):
            self.app.redo()
            self.at += 1
        assert self.statements() == self.states[self.at][1], " ".join(self.log)

    def save(self):
        saved = ifcopenshell.open(str(self.app.save()))
        theirs, stated = self.states[self.at]
        # Bonsai records itself on an element when it saves its move.
        found = set(differences(theirs, their_data(saved))) - {(name, "OwnerHistory") for name in self.unsaved_moves}
        assert not found, (len(found), sorted(found)[:5], " ".join(self.log))
        assert self.statements(saved) == stated, " ".join(self.log)
        assert invalid_attributes(saved) <= self.invalid, " ".join(self.log)
        self.done()

    def restart(self):
        self.app.step()
        self.states, self.at = [self.states[self.at]], 0

    def reopen(self):
        self.save()
        self.app.open(self.app.folder / "saved.ifc")
        self.restart()

    def reopen_blend(self):
        self.save()
        bpy.ops.wm.save_as_mainfile(filepath=str(self.app.folder / "saved.blend"), copy=True)
        bpy.ops.wm.open_mainfile(filepath=str(self.app.folder / "saved.blend"))
        self.restart()

    def disable(self):
        """In Bonsai the user goes on without the add-on for a while."""
        service_life.unregister()
        try:
            self.done()
            if self.app.host == "bonsai":
                self.undo()
                self.save()
        finally:
            service_life.register()

    def duplicate(self):
        if self.pick(names=LOOSE) and not self.unsaved_moves:
            bpy.ops.bim.override_object_duplicate_move(is_interactive=False)
            # Bonsai copies each set's enumerations and application with it, which it does for anybody's sets.
            self.invalid |= invalid_attributes(self.app.model) & {"IfcApplication.UR1", "IfcApplication.UR2"}
            self.done_by_user()

    def delete(self):
        if self.pick(2, LOOSE):
            bpy.ops.bim.override_object_delete()
            self.done_by_user()

    def move(self):
        for obj in self.pick(names=LOOSE):
            element, theirs = self.app.entity(obj), copy.deepcopy(self.states[self.at][0])
            obj.location.x += 1
            theirs[element.GlobalId]["ObjectPlacement"][0][3] += 1
            self.unsaved_moves.add(element.Name)
            self.done(theirs)

    def change_type(self):
        for obj in self.pick(names=("post", "Radiator")):
            kind = ifcopenshell.util.element.get_type(self.app.entity(obj)).is_a()
            other = self.random.choice(self.app.model.by_type(kind))
            bpy.ops.bim.assign_type(relating_type=other.id(), related_object=obj.name)
            self.done_by_user()

    def edit_set(self):
        """In Bonsai's own editor, which changes a set in place."""
        for obj in self.pick(20):
            element = self.app.entity(obj)
            pset = ifcopenshell.util.element.get_pset(element, "Pset_ServiceLife", should_inherit=False) or {}
            if isinstance(pset.get("ServiceLifeDuration"), str):
                before = self.statements()
                bpy.ops.bim.enable_pset_editing(pset_id=pset["id"], obj=obj.name, obj_type="Object")
                obj.PsetProperties.properties["ServiceLifeDuration"].metadata.string_value = f"P{len(self.log) + 99}Y"
                bpy.ops.bim.edit_pset(obj=obj.name, obj_type="Object")
                after = self.statements()
                assert [key for key in after if after[key] != before.get(key)] == [element.GlobalId], " ".join(self.log)
                return self.done()
        return None

    def hide_storey(self):
        storey = self.random.choice(self.app.model.by_type("IfcBuildingStorey"))
        bpy.ops.bim.set_container_visibility(container=storey.id(), mode=self.random.choice(["HIDE", "SHOW"]))
        self.done()


@pytest.mark.parametrize(("schema", "seed"), SEEDS)
def test_only_our_data_changes(app, schema, seed):
    # Under the name that it is saved as: after a Save As, Bonsai loads the model anew and undo ends there.
    path = write_house(app.folder / "saved.ifc", schema.split()[0], with_data="no owner" not in schema)
    if "no owner" in schema:
        model = ifcopenshell.open(str(path))
        for ifc_class in ("IfcOwnerHistory", "IfcPersonAndOrganization", "IfcPerson"):
            for entity in model.by_type(ifc_class):
                model.remove(entity)
        model.write(str(path))
    bpy.context.preferences.edit.undo_steps = 256
    Machine(app.open(path), seed).run()
