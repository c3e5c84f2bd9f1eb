"""Opens and saves IFC files, and refuses what would otherwise load in part or crash."""

import mmap
import re
import shutil
import tempfile
import zipfile
import zlib
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from ..fields.psets import SINGLE
from ..fields.table import FIELDS
from ..method.inputs import keys
from ..support.files import PathLike, check_ending, real_path, replacing
from ..support.library_paths import relative_names
from ..support.messages import Message, Refusal
from ..support.progress import advance
from . import raw
from .locations import folders_of, set_files
from .raw import Model
from .read.loader import find_settings_set
from .write.bundles import bundles_in
from .write.deletions import watch_deletions

LARGEST_UNPACKED_BYTES = 4 * 1024**3
_SCHEMAS = re.compile(r"IFC2X3|IFC4|IFC4X3(_(ADD[12]|TC1))?")
# The escapes of ISO 10303-21, or else a backslash that starts none.
_BACKSLASH = re.compile(rb"\\(\\|X[024]\\|X\\[0-9A-Fa-f]{2}|S\\.|P[A-I]\\)?")
_PROBE_BYTES = 64 * 1024


def open_model(path: PathLike) -> Model:
    """Open an .ifc or .ifczip file in IFC2X3, IFC4 or IFC4X3, or raise a Refusal that says what is wrong with it."""
    advance(Message("opening-model"))
    model = open_step(path)
    if not model.by_type("IfcProject"):
        raise Refusal("file-without-project", name=str(path))
    set_files(model, [path])
    watch_deletions()
    return model


def open_step(path: PathLike) -> Model:
    """Open a file that need not have a project, such as a manufacturer's product types."""
    file = Path(path)
    try:
        with file.open("rb") as stream:
            start = stream.read(3)
        if not (start.startswith((b"PK", BOM_UTF8)) or _has_lone_backslash(file)):
            return _open_step(file, str(path))
        with tempfile.TemporaryDirectory() as folder:
            plain = Path(folder) / "model.ifc"
            if start.startswith(b"PK"):
                _unpack(file, plain)
            else:
                with file.open("rb") as stream:
                    _copy_without_bom(stream, plain)
            if _has_lone_backslash(plain):
                plain.write_bytes(_BACKSLASH.sub(lambda match: match[0] if match[1] else rb"\\", plain.read_bytes()))
            return _open_step(plain, str(path))
    except FileNotFoundError as error:
        raise Refusal("no-such-file", path=path) from error
    except OSError as error:
        raise Refusal("cannot-read", path=path, cause=error.strerror or error) from error


def save_model(model: Model, path: PathLike) -> None:
    """Save as .ifc or .ifczip. The file appears whole or not at all."""
    check_ending(path, ".ifc", ".ifczip")
    raw.refuse_streamed(model)
    with replacing(path) as draft:
        step = draft.with_suffix(".ifc")
        # On a full disk some versions of the writer raise, and some say nothing.
        with _libraries_seen_from(model, str(real_path(path).parent)), suppress(RuntimeError):
            model.write(_utf8_name(step, path))
        if not _has_ending(step):
            raise Refusal("incomplete-write", path=path)
        if draft.suffix.lower() == ".ifczip":
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.write(step, step.name)
        else:
            step.replace(draft)


@contextmanager
def _libraries_seen_from(model: Model, folder: str) -> Iterator[None]:
    """Make library paths relative to a folder while saving, so that a copy there still finds the libraries."""
    field, settings = FIELDS[keys.LIBRARIES], find_settings_set(model)
    properties = () if settings is None else model.by_id(settings.id()).HasProperties or ()
    values = [prop.NominalValue for prop in properties if prop.Name == field.name and prop.is_a(SINGLE)]
    before = [(value, value[0]) for value in values if value is not None and isinstance(value[0], str)]
    try:
        for value, text in before:
            value[0] = field.text(relative_names(field.kind.parse(text), folders_of(model), folder))
        yield
    finally:
        for value, text in before:
            value[0] = text


def _copy_without_bom(source: IO[bytes], target: Path) -> None:
    """Copy a file without the byte order mark that Windows editors add, which ifcopenshell cannot parse."""
    with target.open("wb") as copy:
        copy.write(source.read(len(BOM_UTF8)).removeprefix(BOM_UTF8))
        shutil.copyfileobj(source, copy)


def _has_lone_backslash(file: Path) -> bool:
    """Tell whether a backslash is not doubled. ifcopenshell 0.9 then refuses the file, and 0.8 drops the value."""
    if not file.stat().st_size:
        return False
    with file.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return not all(match[1] for match in _BACKSLASH.finditer(data))


def _unpack(archive_path: Path, target: Path) -> None:
    try:
        with zipfile.ZipFile(archive_path) as archive:
            members = [member for member in archive.infolist() if not member.filename.startswith("__MACOSX/")]
            models = [member for member in members if member.filename.lower().endswith((".ifc", ".ifcxml"))]
            if not models:
                raise Refusal("archive-without-model", file=archive_path)
            if len(models) > 1:
                raise Refusal("archive-with-several", file=archive_path, count=len(models))
            # zipfile stops at the stated size, so an archive that lies about it cannot fill the disk either.
            if models[0].file_size > LARGEST_UNPACKED_BYTES:
                raise Refusal("archive-too-large", file=archive_path)
            with archive.open(models[0]) as packed:
                _copy_without_bom(packed, target)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise Refusal("damaged-archive", file=archive_path) from error


def _open_step(file: Path, name: str) -> Model:
    import ifcopenshell

    with file.open("rb") as stream:
        head = stream.read(_PROBE_BYTES).decode("latin-1").lstrip()
    if not head:
        raise Refusal("empty-file", file=name)
    if head.startswith("<") and "ifc" in head.lower():
        raise Refusal("ifc-xml", name=name)
    if not re.match(r"(?>/\*.*?\*/\s*)*ISO-10303-21", head, re.DOTALL):
        raise Refusal("not-ifc", name=name)
    if not _has_ending(file):
        raise Refusal("truncated-ifc", name=name)
    declared = re.search(r"FILE_SCHEMA(?:[\s(]|(?>/\*.*?\*/))*+'([^']*)'", head, re.DOTALL)
    if not declared:
        raise Refusal("no-schema", name=name)
    if not _SCHEMAS.fullmatch(declared[1].upper()):
        raise Refusal("unsupported-schema", file=name, schema=declared[1])
    try:
        model = ifcopenshell.open(_utf8_name(file, name), format=".ifc")
    except (ifcopenshell.Error, RuntimeError) as error:
        cause = (str(error).strip().splitlines() or ["syntax error"])[0]
        raise Refusal("invalid-ifc", name=name, cause=cause) from error
    if any(bundle.get_argument(raw.DEFINITION).get_argument(0) is None for bundle in bundles_in(model)):
        raise Refusal("definition-sets-dropped", name=name, version=ifcopenshell.version)
    return model


def _utf8_name(file: Path, shown: PathLike) -> str:
    """Return a path as text, or refuse it: ifcopenshell takes only UTF-8, and old archives unpack to Latin-1."""
    try:
        return str(file).encode().decode()
    except UnicodeError as error:
        raise Refusal("path-not-utf-8", path=shown) from error


def _has_ending(file: Path) -> bool:
    with file.open("rb") as stream:
        stream.seek(max(0, file.stat().st_size - _PROBE_BYTES))
        return b"END-ISO-10303-21" in stream.read()
