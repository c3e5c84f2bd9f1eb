import sys

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest
from ifcopenshell.api import aggregate, context, geometry, root, unit

from service_life.core.exchange.bcf import Topic, write_bcf
from service_life.core.support.messages import Refusal

bcfxml = pytest.importorskip("bcf.bcfxml")


@pytest.fixture
def model():
    """In millimetres: a wall of 4 by 0.2 by 3 m at x = 100 m, the assembly that it is part of, and a shapeless door."""
    model = ifcopenshell.file(schema="IFC4")
    root.create_entity(model, "IfcProject")
    unit.assign_unit(model)
    body = context.add_context(model, "Model", "Body", "MODEL_VIEW", context.add_context(model, "Model"))
    wall, assembly, _ = (root.create_entity(model, name) for name in ("IfcWall", "IfcElementAssembly", "IfcDoor"))
    aggregate.assign_object(model, [wall], assembly)
    shape = geometry.add_wall_representation(model, body, length=4, height=3, thickness=0.2)
    geometry.assign_representation(model, wall, shape)
    matrix = np.eye(4)
    matrix[0, 3] = 100
    geometry.edit_object_placement(model, wall, matrix)
    return model


def topic(model, *classes, **fields):
    ids = tuple(model.by_type(ifc_class)[0].id() for ifc_class in classes)
    return Topic("key", "Title", "Description", "short-life", "Open", "", ids)._replace(**fields)


def written(model, folder, *topics):
    write_bcf([(model, topics)], folder / "findings.bcf", "House", "A. Architect")
    with bcfxml.load(folder / "findings.bcf") as document:
        assert (document.version.version_id, document.project.name) == ("2.1", "House")
        return [(each.topic, each.comments, *each.viewpoints.values()) for each in document.topics.values()]


def test_a_topic_comes_back_with_its_elements_selected(model, tmp_path, capfd):
    before = model.to_string()
    accepted = topic(model, "IfcWall", "IfcDoor", status="Closed", comment="Agreed")
    ((read, comments, viewpoint),) = written(model, tmp_path, accepted)
    assert (read.title, read.description, read.labels) == ("Title", "Description", ["short-life"])
    assert (read.topic_status, read.creation_author) == ("Closed", "A. Architect")
    assert [comment.comment for comment in comments] == ["Agreed"]
    assert viewpoint.get_selected_guids() == [model.by_id(id_).GlobalId for id_ in accepted.element_ids]
    assert model.to_string() == before
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcElementAssembly"])
def test_the_camera_frames_the_elements_in_metres(model, tmp_path, ifc_class):
    ((_, _, viewpoint),) = written(model, tmp_path, topic(model, ifc_class))
    camera = viewpoint.visualization_info.perspective_camera
    vectors = camera.camera_view_point, camera.camera_direction, camera.camera_up_vector
    position, direction, up = (np.array([vector.x, vector.y, vector.z]) for vector in vectors)
    rays = np.array([(x, y, z) for x in (100, 104) for y in (0, 0.2) for z in (0, 3)]) - position
    angles = np.degrees(np.arccos(rays @ direction / np.linalg.norm(rays, axis=1)))
    assert 10 < angles.max() < 18
    assert up @ direction == pytest.approx(0, abs=1e-5)


def test_topics_with_nothing_to_frame_have_no_camera(model, tmp_path):
    topics = topic(model, "IfcDoor"), topic(model, "IfcSIUnit", key="unit"), topic(model, key="x", element_ids=(10**8,))
    viewpoints = [viewpoint for _, _, viewpoint in written(model, tmp_path, *topics)]
    assert [viewpoint.visualization_info.perspective_camera for viewpoint in viewpoints] == [None] * 3
    assert [len(viewpoint.get_selected_guids() or ()) for viewpoint in viewpoints] == [1, 0, 0]


def test_guids_follow_the_key_and_the_project(model, tmp_path):
    def guids(*topics):
        return [read.guid for read, _, _ in written(model, tmp_path, *topics)]

    first, other, repeated = guids(topic(model), topic(model, key="other"), topic(model))
    assert len({first, other, repeated}) == 3
    assert guids(topic(model, key="other", title="Changed")) == [other]
    model.by_type("IfcProject")[0].GlobalId = ifcopenshell.guid.new()
    assert guids(topic(model)) != [first]


def test_names_stay_text(model, tmp_path):
    ((read, _, _),) = written(model, tmp_path, topic(model, title='<b>Tür</b> & "窓"\x01]]>', key="../a"))
    assert read.title == '<b>Tür</b> & "窓" ]]>'


def test_no_topics_make_an_empty_file(model, tmp_path):
    assert written(model, tmp_path) == []


def test_refusals_name_the_cause_and_leave_no_file(model, tmp_path, monkeypatch):
    with pytest.raises(Refusal, match="cannot write"):
        write_bcf([(model, [])], tmp_path / "missing" / "findings.bcf", "", "")
    monkeypatch.setitem(sys.modules, "bcf.v2.bcfxml", None)
    with pytest.raises(Refusal, match="pip install bcf-client"):
        write_bcf([(model, [])], tmp_path / "findings.bcf", "", "")
    assert list(tmp_path.iterdir()) == []
