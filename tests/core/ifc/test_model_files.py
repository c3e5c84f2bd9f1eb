import zipfile

import pytest

from ifc_support import Small, lines
from service_life import core
from service_life.core.ifc import model_files
from service_life.core.support.files import replacing

XML = '<?xml version="1.0"?><ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/final"/>'


@pytest.fixture(scope="module")
def text():
    return Small().model.to_string()


def archive(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name.replace("_", "."), content)
    return path


def refusal(path):
    with pytest.raises(core.Refusal) as caught:
        core.open_model(path)
    assert path.name in str(caught.value) and "\n" not in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: "", "is empty"),
        (lambda text: " \n", "is empty"),
        (lambda text: text[: len(text) // 2], "is truncated"),
        (lambda text: text[:40], "is truncated"),
        (lambda text: "name,life\nwall,30\n", "is not an IFC file"),
        (lambda text: "/* a comment */\n" * 200 + "int main;", "is not an IFC file"),
        (lambda text: XML, "is ifcXML, which cannot be read; export the model as .ifc"),
        (lambda text: text.replace("'IFC4'", "'IFC2X2_FINAL'"), "unsupported schema IFC2X2_FINAL; export it as"),
        (lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), "unsupported schema AUTOMOTIVE_DESIGN"),
        (lambda text: text.replace("(('IFC4", "( /* schemas */ ('IFC5"), "unsupported schema IFC5"),
        (lambda text: "ISO-10303-21;\nEND-ISO-10303-21;\n", "is not valid IFC"),
        (lambda text: text[: text.index("#1=")] + "ENDSEC;\nEND-ISO-10303-21;\n", "has no IfcProject"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, spoil, cause):
    path = tmp_path / "model.ifc"
    path.write_text(spoil(text), encoding="utf-8")
    assert cause in refusal(path)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    assert "does not exist" in refusal(tmp_path / "model.ifc")
    assert "cannot read" in refusal(tmp_path)


def test_a_bad_archive_is_refused_with_its_cause(tmp_path, text):
    path = tmp_path / "model.ifczip"
    assert "no IFC model in it" in refusal(archive(path, readme_txt="Hello"))
    assert "holds 2 models" in refusal(archive(path, a_ifc=text, b_ifc=text))
    assert "is ifcXML" in refusal(archive(path, a_ifcxml=XML))
    assert "is truncated" in refusal(archive(path, a_ifc=text[:-200]))
    path.write_bytes(archive(path, a_ifc=text).read_bytes()[:-60])
    assert "damaged, truncated or encrypted" in refusal(path)


def test_an_archive_past_the_limit_is_refused(tmp_path, text, monkeypatch):
    monkeypatch.setattr(model_files, "LARGEST_UNPACKED_BYTES", len(text) - 1)
    assert "more than the limit" in refusal(archive(tmp_path / "model.ifczip", a_ifc=text))


def test_a_set_of_sets_is_kept_or_the_file_refused(tmp_path):
    small, path = Small(), tmp_path / "model.ifc"
    pset = small.pset(small.wall, "Other", {"ExpectedLife": 10.0})
    bundled = small.model.to_string().replace(f",#{pset.id()});", f",IFCPROPERTYSETDEFINITIONSET((#{pset.id()})));")
    path.write_text(bundled, encoding="utf-8")
    try:
        model = core.open_model(path)
    except core.Refusal as error:
        assert "update ifcopenshell" in str(error)
    else:
        assert core.read_inventory(model).content("reference_life", small.wall.id()).likely == 10


@pytest.mark.parametrize("start", ["", "\ufeff", "\r\n"])
def test_a_file_from_windows_opens(tmp_path, text, start):
    path = tmp_path / "Büro.IFC"
    path.write_bytes((start + text.replace("\n", "\r\n")).encode())
    assert len(core.open_model(path).by_type("IfcWall")) == 3


@pytest.mark.parametrize("name", ["model.ifc", "Büro 1.2.IFC", "model.ifczip", "model.ifcZIP"])
def test_a_saved_model_opens_again_and_nothing_else_is_left(tmp_path, name):
    model = Small().model
    core.save_model(model, tmp_path / name)
    assert lines(core.open_model(tmp_path / name)) == lines(model)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert zipfile.is_zipfile(tmp_path / name) == name.lower().endswith("zip")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("model.ifcxml", "must end in .ifc"), ("no/model.ifc", "cannot write"), ("d.ifc", "is a folder")],
)
def test_a_bad_output_name_is_refused(tmp_path, name, cause):
    (tmp_path / "d.ifc").mkdir()
    with pytest.raises(core.Refusal, match=cause):
        core.save_model(Small().model, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["d.ifc"]


def test_a_save_that_comes_out_short_leaves_the_old_file(tmp_path, text):
    model = Small().model
    model.write = lambda path: type(tmp_path)(path).write_text(text[:100], encoding="utf-8")
    path = tmp_path / "model.ifc"
    path.write_text("old", encoding="utf-8")
    with pytest.raises(core.Refusal, match="came out incomplete"):
        core.save_model(model, path)
    assert (path.read_text(encoding="utf-8"), list(tmp_path.iterdir())) == ("old", [path])


def test_a_replaced_file_keeps_its_permissions_and_appears_only_when_whole(tmp_path):
    path = tmp_path / "out.txt"
    path.write_text("old", encoding="utf-8")
    path.chmod(0o640)
    mode = path.stat().st_mode
    with replacing(path) as draft:
        draft.write_text("new", encoding="utf-8")
        assert path.read_text(encoding="utf-8") == "old"
    assert (path.read_text(encoding="utf-8"), path.stat().st_mode) == ("new", mode)
