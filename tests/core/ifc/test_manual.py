from pathlib import Path

from service_life.core.fields.kinds import Dialect
from service_life.core.fields.storage import Storage
from service_life.core.fields.table import FIELDS, ISO, STORED_FIELDS, STRICT
from service_life.core.method.inputs.inventory import PLACES

MANUAL = Path(__file__).parents[3] / "docs" / "storage.md"


def where(field, profile):
    names = {}
    for schema in ("IFC4", "IFC2X3", "IFC4X3"):
        layout = Storage(Dialect(schema), profile, "…")
        names.setdefault(layout.set_name(layout.home(field, field.on[0])), schema)
    return "; ".join(f"`{name}`" if schema == "IFC4" else f"{schema}: `{name}`" for name, schema in names.items())


def row(field):
    subjects = ", ".join(field.on).replace(", ".join(PLACES), "place")
    cells = (f"`{field.key}`", f"`{field.name}`", field.kind.summary, subjects, field.group)
    return f"| {' | '.join((*cells, where(field, ISO), where(field, STRICT)))} |"


def test_the_manuals_table_is_the_field_table():
    section = MANUAL.read_text(encoding="utf-8").split("## Where each field is stored")[1].split("\n## ")[0]
    assert [line for line in section.splitlines() if line.startswith("| `")] == [row(each) for each in STORED_FIELDS]


def test_the_manual_lists_every_spelling_that_is_read():
    text = MANUAL.read_text(encoding="utf-8")
    names = {name for field in FIELDS.values() for name in (*field.spellings, *field.also_in, *field.series_names)}
    assert not {name for name in names if f"`{name}`" not in text}
