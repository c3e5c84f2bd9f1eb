"""Keeps objects where they are. Bonsai saves each object's `matrix_world` as its element's placement.

Blender forgets that matrix when it loads an object, or when undo takes back any change to it, its colour included.
It works it out again only for the objects that it evaluates, which those disabled in the viewport are not.
"""

from functools import cache
from typing import Any

import bpy
import numpy as np
from bpy.app import handlers
from bpy.types import Object
from mathutils import Matrix

# Version 0.1.0 disabled the objects that it hid, and kept under this name whether each had been disabled before.
_WAS_DISABLED = "service_life_hidden"


def settle() -> None:
    """After a file is loaded: enable what version 0.1.0 left disabled in it, and put every object in its place."""
    objects = bpy.data.objects
    marked = [(at, obj) for at, obj in enumerate(objects) if _WAS_DISABLED in obj and not obj.library]
    if marked:
        # In one go: each assignment to `hide_viewport` makes Blender go through all objects.
        flags = np.empty(len(objects), bool)
        objects.foreach_get("hide_viewport", flags)
        for at, obj in marked:
            flags[at] = obj.pop(_WAS_DISABLED)
            obj.update_tag(refresh={"OBJECT"})
        objects.foreach_set("hide_viewport", flags)
        obj.hide_viewport = obj.hide_viewport
    restore_positions()


def restore_positions(*_: Any) -> None:
    """Work out the matrix of each object that has lost it."""
    objects = bpy.data.objects
    matrices = np.empty((len(objects), 4, 4), np.float32)
    objects.foreach_get("matrix_world", matrices.ravel())
    lost = np.flatnonzero((matrices == np.eye(4)).all(axis=(1, 2))).tolist()

    @cache
    def world(obj: Object) -> Matrix:
        if obj.matrix_world != Matrix.Identity(4):
            return obj.matrix_world
        matrix = world(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis if obj.parent else obj.matrix_basis
        constraint: Any
        for constraint in obj.constraints:  # Bonsai ties the copies of an array to the first in this way
            if constraint.type == "CHILD_OF" and constraint.target and constraint.enabled and constraint.is_valid:
                matrix = world(constraint.target) @ constraint.inverse_matrix @ matrix
        return matrix

    if lost:
        listed = objects[:]
        matrices[lost] = np.array([world(listed[at]).transposed() for at in lost])
        # Not by assignment, which would round the object's location, rotation and scale.
        objects.foreach_set("matrix_world", matrices.ravel())


def guard_until_next_file() -> None:
    """Keep restoring positions once the add-on is disabled, since undo can still take its colours back."""
    for handler_list in (handlers.undo_post, handlers.redo_post):
        if restore_positions not in handler_list:
            handler_list.append(restore_positions)
