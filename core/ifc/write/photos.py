"""Links the photographs of inspections to their subjects as documents, where Bonsai and other tools show them."""

from collections.abc import Collection
from pathlib import PurePosixPath

from ...fields.psets import in_file_order
from ...method.inputs import keys
from ..classes import kind_of
from ..encoding.decode import decode_psets
from ..entities import add_entity, new_global_id
from ..read.loader import Loader
from .store import Store

_LINK = "Inspection photograph"


def link_photos(store: Store, subject_ids: Collection[int]) -> None:
    model = store.model
    for subject_id, stored in Loader(model).of(subject_ids).items() if subject_ids else ():
        subject = model.by_id(subject_id)
        if (kind := kind_of(subject)) is None or not subject.is_a("IfcObject"):
            continue
        stated = decode_psets([each.pset for each in in_file_order(stored)], kind, store.storage)[0]
        records = (
            each for key, value in stated.items() if keys.split(key)[0] == keys.INSPECTIONS for each in value.content
        )
        wanted = dict.fromkeys(path for each in records for path in each.verdict.photos)
        for link in subject.HasAssociations:
            if link.is_a("IfcRelAssociatesDocument") and link.Name == _LINK:
                if (path := getattr(link.RelatingDocument, "Location", None)) in wanted:
                    del wanted[path]
                elif others := [each for each in link.RelatedObjects if each != subject]:
                    link.RelatedObjects = others
                else:
                    store.remove(link)
        for path in wanted:
            document = add_entity(model, "IfcDocumentReference", path, None, PurePosixPath(path).name)
            add_entity(
                model, "IfcRelAssociatesDocument", new_global_id(), store.history(), _LINK, None, [subject], document
            )
