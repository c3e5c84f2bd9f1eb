"""Drives the real Blender, with either host, as a user's script would."""

import bpy
import numpy as np

from service_life import core
from service_life.core.display.palette import to_linear
from service_life.scene import snapshot, sync
from service_life.scene.host import current_host


class App:
    def __init__(self, host, folder):
        self.host, self.folder = host, folder

    def open(self, path):
        if self.host == "bonsai":
            bpy.ops.bim.load_project(filepath=str(path))
        else:
            bpy.ops.wm.read_homefile(use_empty=True)
            bpy.ops.service_life.open_ifc(filepath=str(path))
        self.step()
        return self

    def save(self, name="saved.ifc"):
        path = self.folder / name
        if self.host == "bonsai":
            bpy.ops.bim.save_project(filepath=str(path), should_save_as=True)
        else:
            bpy.ops.service_life.save_ifc(filepath=str(path))
        return path

    @property
    def model(self):
        return current_host().model()

    @property
    def view(self):
        return bpy.context.scene.service_life

    @property
    def legend(self):
        return sync.state.look.legend

    @property
    def latest(self):
        return snapshot.current()

    def run(self, verb, **properties):
        """With an undo step, as from a button."""
        return getattr(bpy.ops.service_life, verb)("EXEC_DEFAULT", True, **properties)

    def step(self):
        bpy.ops.ed.undo_push(message="Step")

    def undo(self):
        bpy.ops.ed.undo()

    def redo(self):
        bpy.ops.ed.redo()

    def entity(self, obj):
        subject_id = current_host().subject_id(obj)
        return self.model.by_id(subject_id) if subject_id else None

    def objects(self, ifc_class, name=""):
        pairs = ((obj, self.entity(obj)) for obj in bpy.data.objects)
        return [obj for obj, each in pairs if each and each.is_a(ifc_class) and name in (each.Name or "")]

    def select(self, ifc_class, name=""):
        for obj in bpy.context.view_layer.objects.selected[:]:
            obj.select_set(False)
        objects = self.objects(ifc_class, name)
        for obj in objects:
            obj.select_set(True)
        bpy.context.view_layer.objects.active = objects[0]
        self.step()
        return objects

    def selected(self):
        return {self.entity(obj).Name for obj in bpy.context.view_layer.objects.selected}

    def results(self, ifc_class, name=""):
        """Read afresh from the model, and checked against what the add-on has cached."""
        fresh, cached = core.assess(core.read_inventory(self.model)).results, self.latest.assessment.results
        ids = [each.id() for each in self.model.by_type(ifc_class) if name in (each.Name or "")]
        assert [fresh[id_][2:5] for id_ in ids] == [cached[id_][2:5] for id_ in ids]
        return [fresh[id_] for id_ in ids]

    def lives(self, ifc_class, name=""):
        return {result.estimated_life for result in self.results(ifc_class, name)}

    def bands(self, ifc_class, name=""):
        """The legend's label for the colour that each object has."""
        colours = {band.label: (*to_linear(band.colour), 1) for band in self.legend.bands}
        return {
            next((label for label, colour in colours.items() if np.allclose(obj.color[:], colour, atol=1e-4)), "ghost")
            for obj in self.objects(ifc_class, name)
        }

    def looks(self):
        objects = {
            obj.name: (obj.color[:], obj.hide_viewport, obj.hide_get(), sorted(obj.keys())) for obj in bpy.data.objects
        }
        spaces = [space for screen in bpy.data.screens for area in screen.areas for space in area.spaces]
        shadings = [space.shading for space in spaces if space.type == "VIEW_3D"]
        return objects, [
            (each.type, each.color_type, each.light, each.studio_light, each.show_cavity) for each in shadings
        ]
