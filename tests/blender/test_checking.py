import pytest


def find(app, kind, label):
    return next(group for group in app.latest.findings() if group.first.kind == kind and label in group.label)


def test_a_click_selects_a_findings_elements(house):
    house.run("show_finding", finding=find(house, "short-life", "Photovoltaic").key)
    assert house.selected() == {each.Name for each in house.model.by_type("IfcSolarDevice")}


def test_an_accepted_finding_comes_back_when_its_figures_change(house):
    house.select("IfcSolarDevice")
    with pytest.raises(RuntimeError, match="note"):
        house.run("accept_finding", kind="short-life")
    house.run("accept_finding", kind="short-life", note="They unbolt")
    assert find(house, "short-life", "Photovoltaic").first.note == "They unbolt"
    house.run("reopen_finding", finding=find(house, "short-life", "Photovoltaic").key)
    assert find(house, "short-life", "Photovoltaic").first.note is None
    house.undo()
    house.run("set_value", field="design_level", value="0.9")
    assert find(house, "short-life", "Photovoltaic").first.note is None


def test_the_buried_pipe_is_found_and_exported(house):
    bcf = pytest.importorskip("bcf.bcfxml")
    house.run("search_embedded")
    (pipe_id,) = find(house, "embedded", "pipe").subject_ids
    house.run("export_bcf", filepath=str(path := house.folder / "findings.bcf"))
    document = bcf.load(path)
    (topic,) = (each for each in document.topics.values() if each.topic.title.startswith("Embedded"))
    (viewpoint,) = topic.viewpoints.values()
    selected = viewpoint.visualization_info.components.selection.component
    assert [each.ifc_guid for each in selected] == [house.model.by_id(pipe_id).GlobalId]
