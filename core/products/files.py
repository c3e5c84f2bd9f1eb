"""Reads products from a file or a folder, within stated limits. Nothing in them is fetched or run."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import Element

from ..ifc.ifcxml import is_ifcxml, model_from_xml
from ..ifc.model_files import open_step
from ..support.files import PathLike
from ..support.messages import Refusal
from ..support.xml import local_name, parse_xml
from .ifc_types import products_in_model
from .ilcd import read_ilcd_xml
from .json_formats import read_json
from .records import Product

PRODUCT_ENDINGS = (".xml", ".zip", ".json", ".ifc", ".ifcxml")
LARGEST_MEGABYTES, MOST_FILES = 50, 2000


def read_products(path: PathLike) -> list[Product]:
    """Read ILCD+EPD, openEPD or LCAx declarations, or product types in IFC or ifcXML. A folder gives all of its files'.

    >>> read_products("plasterboard.zip")[0].modules["A1-A3"]
    """
    place = Path(path)
    try:
        files = [place]
        if place.is_dir():
            files = sorted(
                each for each in place.iterdir() if each.suffix.lower() in PRODUCT_ENDINGS and each.name[0] != "."
            )
        if len(files) > MOST_FILES:
            raise Refusal("too-many-files", file=place.name, limit=MOST_FILES)
        products = [product for file in files for product in (_in_folder if place.is_dir() else _in_file)(file)]
    except FileNotFoundError as error:
        raise Refusal("no-such-file", path=path) from error
    except OSError as error:
        raise Refusal("cannot-read", path=path, cause=error.strerror or error) from error
    if not products:
        raise Refusal("no-products", file=place.name)
    return products


def _in_folder(file: Path) -> Iterator[Product]:
    """A folder may hold other things too."""
    try:
        yield from _in_file(file)
    except Refusal as refusal:
        if refusal.message.code != "not-a-product-file":
            raise


def _in_file(file: Path) -> Iterator[Product]:
    if file.stat().st_size > LARGEST_MEGABYTES * 2**20:
        raise Refusal("file-too-large", file=file.name, limit=LARGEST_MEGABYTES)
    match file.suffix.lower():
        case ".ifc":
            yield from products_in_model(open_step(file), file.name)
        case ".zip":
            yield from _in_archive(file)
        case ".json":
            try:
                data = json.loads(file.read_bytes())
            except (RecursionError, ValueError) as error:
                raise Refusal("not-a-product-file", file=file.name) from error
            yield from read_json(data, file.name)
        case ".xml" | ".ifcxml":
            root = parse_xml(file.read_bytes(), file.name)
            if local_name(root.tag) == "processDataSet":
                yield read_ilcd_xml(root, lambda folder, uuid: None)
            elif is_ifcxml(root):
                yield from products_in_model(model_from_xml(root, file.name), file.name)
            else:
                raise Refusal("not-a-product-file", file=file.name)
        case _:
            raise Refusal("not-a-product-file", file=file.name)


def _in_archive(file: Path) -> Iterator[Product]:
    """Members are read into memory by name, and never unpacked. zipfile stops at the size that each states."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = [each for each in archive.infolist() if each.filename.lower().endswith(".xml")]
            if len(members) > MOST_FILES:
                raise Refusal("too-many-files", file=file.name, limit=MOST_FILES)
            if sum(each.file_size for each in members) > LARGEST_MEGABYTES * 2**20:
                raise Refusal("file-too-large", file=file.name, limit=LARGEST_MEGABYTES)
            paths = ((PurePosixPath(each.filename), each) for each in members)
            by_uuid = {(path.parent.name, path.name[:36]): each for path, each in paths if path.name[0] != "."}

            @cache
            def look_up(folder: str, uuid: str) -> Element | None:
                member = by_uuid.get((folder, uuid))
                return parse_xml(archive.read(member), file.name) if member else None

            for key in (each for each in by_uuid if each[0] == "processes"):
                yield read_ilcd_xml(parse_xml(archive.read(by_uuid[key]), file.name), look_up)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeDecodeError) as error:
        raise Refusal("damaged-archive", file=file.name) from error
