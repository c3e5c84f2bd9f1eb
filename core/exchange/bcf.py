"""Topics as a BCF 2.1 file, the version that most tools read."""

import uuid
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from importlib import import_module
from math import atan, radians, sin, tan
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..geometry.meshes import iter_meshes
from ..geometry.solids import bounds
from ..ifc import raw
from ..ifc.raw import Model
from ..method.numbers.distribution import Floats
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from ..support.text import without_controls

_NAMESPACE = uuid.UUID("0b0c7e52-5d5e-4f0b-8a53-6a1c15686004")

_FIELD_OF_VIEW = 60.0  # degrees; the widest that BCF 2.1 allows
# Bonsai spreads that angle over the width of a 16:9 frame, which leaves less for its height.
_HALF_ANGLE = atan(tan(radians(_FIELD_OF_VIEW / 2)) * 9 / 16)
_LEAST_RADIUS = 0.5  # metres; a small part is shown with its surroundings
_DIRECTION = np.array([-2.0, 2.0, -1.0]) / 3  # from the south-east, and above
_UP = np.array([-1.0, 1.0, 4.0]) / 18**0.5


class Topic(NamedTuple):
    key: str  # the same in every export, so that other tools update the topic and do not add it again
    title: str
    description: str
    label: str
    status: str  # "Open" or "Closed"
    comment: str
    element_ids: tuple[int, ...]


def require_bcf(path: PathLike) -> None:
    check_ending(path, ".bcf", ".bcfzip")
    try:
        import_module("bcf.v2.bcfxml")
    except ImportError as error:
        raise Refusal("bcf-needs-library") from error


def write_bcf(parts: Sequence[tuple[Model, Sequence[Topic]]], path: PathLike, project_name: str, author: str) -> None:
    """Write the topics, each with a viewpoint that selects its elements and frames those that have geometry."""
    require_bcf(path)
    from bcf.v2 import model as schema
    from bcf.v2.bcfxml import BcfXml
    from bcf.v2.topic import TopicHandler
    from bcf.v2.visinfo import VisualizationInfoHandler
    from xsdata.models.datatype import XmlDateTime

    project_key = "".join(raw.text(project, 0) for project in raw.by_type(parts[0][0], "IfcProject")[:1])
    project_guid = uuid.uuid5(_NAMESPACE, _text(project_key))
    author = _text(author) or "Service Life"
    now = XmlDateTime.from_datetime(datetime.now(UTC).replace(microsecond=0))
    document = BcfXml.create_new(_text(project_name))
    document.project.project_id = str(project_guid)
    with replacing(path) as draft:
        for model, topic, boxes in _with_boxes(parts):
            guid = uuid.uuid5(project_guid, ascii(topic.key))
            while str(guid) in document.topics:  # a repeated key must not cost a topic
                guid = uuid.uuid5(guid, "again")
            handler = document.topics[str(guid)] = TopicHandler(Path(str(guid)))
            handler.markup = schema.Markup(
                topic=schema.Topic(
                    guid=str(guid),
                    topic_type="Issue",
                    topic_status=topic.status,
                    title=_text(topic.title),
                    labels=[_text(topic.label)] if topic.label else [],
                    creation_date=now,
                    creation_author=author,
                    description=_text(topic.description),
                )
            )
            if comment := _text(topic.comment):
                comment_guid = str(uuid.uuid5(guid, f"comment {comment}"))
                handler.comments = [schema.Comment(guid=comment_guid, date=now, author=author, comment=comment)]
            viewpoint = schema.VisualizationInfo(
                guid=str(uuid.uuid5(guid, "viewpoint")),
                components=_components(schema, _global_ids(model, topic.element_ids)),
                perspective_camera=_camera(schema, [boxes[id_] for id_ in topic.element_ids if id_ in boxes]),
            )
            handler.add_visinfo_handler(VisualizationInfoHandler(viewpoint))
        document.save(draft)


def _with_boxes(parts: Sequence[tuple[Model, Sequence[Topic]]]) -> Iterator[tuple[Model, Topic, dict[int, Floats]]]:
    for model, topics in parts:
        boxes = _boxes(model, {id_ for topic in topics for id_ in topic.element_ids})
        yield from ((model, topic, boxes) for topic in topics)


def _text(text: str) -> str:
    """Remove control characters: one in a name would make the whole file unreadable."""
    return without_controls(text).strip()


def _global_ids(model: Model, ids: Sequence[int]) -> list[str]:
    """Return the GlobalIds of entities. Materials have none, and an entity may have gone since the topic was made."""
    global_ids = []
    for id_ in ids:
        try:
            entity = raw.by_id(model, id_)
        except RuntimeError:
            continue
        if entity.is_a("IfcRoot") and (global_id := _text(raw.text(entity, 0))):
            global_ids.append(global_id)
    return list(dict.fromkeys(global_ids))


def _boxes(model: Model, ids: set[int]) -> dict[int, Floats]:
    """Return each element's bounding box, with its parts: a roof or a stair often has no geometry of its own."""
    parts: dict[int, list[int]] = {}
    for relation in raw.by_type(model, "IfcRelAggregates"):
        for whole in raw.related(relation, 4):
            if whole.is_a("IfcElement"):
                parts.setdefault(whole.id(), []).extend(part.id() for part in raw.related(relation, 5))
    members = {id_: {id_} for id_ in ids}
    for group in members.values():
        latest = group
        while latest := {part for whole in latest for part in parts.get(whole, ())} - group:
            group |= latest
    mesh_boxes = {mesh.element_id: bounds(mesh.vertices) for mesh in iter_meshes(model, set().union(*members.values()))}
    boxes = {id_: [mesh_boxes[member] for member in group if member in mesh_boxes] for id_, group in members.items()}
    return {id_: bounds(np.vstack(each)) for id_, each in boxes.items() if each}


def _components(schema: Any, global_ids: list[str]) -> Any:
    selected = [schema.Component(ifc_guid=global_id) for global_id in global_ids]
    return schema.Components(
        selection=schema.ComponentSelection(component=selected) if selected else None,
        visibility=schema.ComponentVisibility(default_visibility=True),
    )


def _camera(schema: Any, boxes: list[Floats]) -> Any:
    if not boxes:
        return None
    lowest, highest = bounds(np.vstack(boxes))
    radius = max(float(np.linalg.norm(highest - lowest)) / 2, _LEAST_RADIUS)
    position = (lowest + highest) / 2 - _DIRECTION * radius / sin(_HALF_ANGLE)
    return schema.PerspectiveCamera(
        camera_view_point=schema.Point(**_coordinates(position)),
        camera_direction=schema.Direction(**_coordinates(_DIRECTION)),
        camera_up_vector=schema.Direction(**_coordinates(_UP)),
        field_of_view=_FIELD_OF_VIEW,
    )


def _coordinates(vector: Floats) -> dict[str, float]:
    return dict(zip("xyz", vector.round(6).tolist(), strict=True))
