from ifc_support import Small
from service_life import core


def test_an_element_whose_last_attribute_is_left_off_is_read(tmp_path):
    small = Small()
    covering = small.add("IfcCovering", "Skirting")
    text = small.model.to_string().replace("'Skirting',$,$,$,$,$,$)", "'Skirting',$,$,$,$,$)")
    assert "'Skirting',$,$,$,$,$)" in text
    (tmp_path / "short.ifc").write_text(text)
    inventory = core.read_inventory(core.open_model(tmp_path / "short.ifc"))
    assert (inventory.subjects[covering.id()].name, inventory.subjects[covering.id()].predefined_type) == (
        "Skirting",
        "",
    )
