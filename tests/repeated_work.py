"""Remembers the real results of slow steps that hundreds of tests repeat with the same input."""

import ast
from functools import cache
from types import SimpleNamespace

from _pytest.assertion import rewrite
from ifcopenshell.express import rule_executor

from service_life.core.building import reading
from service_life.core.geometry import meshes
from service_life.core.ifc import raw

_SHAPING = ("IfcNamedUnit", "IfcRelVoidsElement", "IfcLocalPlacement", "IfcShapeRepresentation", "IfcExtrudedAreaSolid")


def _house_shapes(model):
    """None for any other model. A house in which something was moved, resized or cut has another key."""
    if [each.Name for each in model.by_type("IfcProject")] != ["Sample house"]:
        return None
    placed = [each[1] for each in model.by_type("IfcLocalPlacement")]
    lines = [each.to_string(True) for name in _SHAPING for each in raw.by_type(model, name)]
    lines += [
        (each.id(), *(part.id() for at in (5, 6) for part in raw.related(each, at)))
        for each in raw.by_type(model, "IfcProduct")
    ]
    return hash((model.schema, *lines, *(str((each, each[0])) for each in placed)))


def mesh_the_house_once(patch):
    run_kernel, find_rooms, known = meshes._run_kernel, reading.find_rooms, {}

    def remembered_meshes(model, ids):
        if not ids or (key := _house_shapes(model)) is None:
            return run_kernel(model, ids)
        found = known.setdefault(key, {})
        missing = [id_ for id_ in ids if id_ not in found]
        found |= dict.fromkeys(missing) | {mesh.element_id: mesh for mesh in run_kernel(model, missing)}
        return filter(None, map(found.get, ids))

    def remembered_rooms(model, finishes, spaces):
        key = _house_shapes(model), *finishes, None, *spaces
        if key[0] is None or key not in known:
            known[key] = find_rooms(model, finishes, spaces)
        return known[key]

    patch.setattr(meshes, "_run_kernel", remembered_meshes)
    patch.setattr(reading, "find_rooms", remembered_rooms)


def compile_the_rules_once(patch):
    """ifcopenshell compiles a schema's rules at each validation, and has pytest word their assertions."""
    rewrite_asserts = rewrite.rewrite_asserts
    patch.setattr(rule_executor, "ast", SimpleNamespace(parse=cache(ast.parse)))
    patch.setattr(rule_executor, "compile", cache(compile), raising=False)
    patch.setattr(rewrite, "rewrite_asserts", lambda *ours, **theirs: rewrite_asserts(*ours) if ours else None)
