"""A qualifier in a heading is understood, or the column is refused by name."""

import pytest

from ifc_support import Small
from service_life import core
from sheet_support import preview, workbook


def read(tmp_path, heading, cell, mapping=None, **settings):
    small = Small()
    for key, value in settings.items():
        small.set(small.project, key, value)
    (path := tmp_path / "t.csv").write_text(
        f'Name,Survey date,"{heading}"\nWall A,2020-01-01,{cell}\n', encoding="utf-8"
    )
    return preview(small.model, path, mapping)


@pytest.mark.parametrize(
    ("heading", "cell", "new"),
    [
        *(
            (f"Cost {unit}", "2.4", "2400 per item")
            for unit in ("(k£)", "(£k)", "[£000]", "(TEUR)", "in kEUR", "(thousands)")
        ),
        ("Cost (£m)", "2.4", "2400000 per item"),
        ("Cost (MSEK)", "2.4", "2400000 per item"),
        ("Cost (£/m)", "2.4", "2.4 per m"),
        ("Cost (k£) per m2", "2.4", "2400 per m²"),
        ("Cost €/m²", "2.4", "2.4 per m²"),
        ("Cost (EUR, excl. VAT)", "2.4", "2.4 per item"),
        ("Carbon (t CO2e/m2)", "0.5", "500 kg per m²"),
        ("Life (months)", "18", "1.5"),
        ("Life (in years)", "18", "18"),
        ("Expected life (RSL) (optional)", "18", "18"),
        ("Utilization %", "15", "0.15"),
        ("Installed (mm/dd/yyyy)", "03/04/2020", "2020-03-04"),
        ("Installed (TT.MM.JJJJ)", "03/04/2020", "2020-04-03"),
        ("Condition (10 to 1)", "7", "7 (10 to 1)"),
    ],
)
def test_understood(tmp_path, heading, cell, new):
    found = read(tmp_path, heading, cell)
    assert ([each.new for each in found.differences], found.bad_cells) == ([new], ())


@pytest.mark.parametrize(
    "heading",
    [
        *("% Life", "(Remaining) life", "Cost (k£) (£000)", "Cost (per m2) (per m3)"),
        *("Life (remaining)", "Life (years left)", "Life %", "Design life (previous)", "Cost (total)", "Cost (m)"),
        *(
            "Cost per year",
            "Cost (incl. VAT)",
            "Carbon (saved)",
            "Installed (planned)",
            "Factor A (old)",
            "Condition (1-5)",
        ),
    ],
)
def test_refused_by_name(tmp_path, heading):
    found = read(tmp_path, heading, "5")
    assert (found.differences, [each.column for each in found.bad_cells]) == ((), [heading])


def test_a_meaning_that_the_user_chose_stands_and_keeps_its_unit(tmp_path):
    found = read(tmp_path, "Life (assumed) (months)", "18", {"Life (assumed) (months)": "reference_life"})
    assert [each.new for each in found.differences] == ["1.5"]


def test_the_projects_own_scale_and_currency(tmp_path):
    assert read(tmp_path, "Condition (1-10)", "7", condition_scale="10 to 1").differences[0].new == "7 (10 to 1)"
    assert read(tmp_path, "Cost (Fr.)", "7", currency="Fr.").differences[0].new == "7 per item"
    assert "it is in GBP" in read(tmp_path, "Cost (k£)", "7", currency="EUR").bad_cells[0].reason


def library(tmp_path, heading, cell):
    (path := tmp_path / "office.csv").write_text(
        f"Component,Life,IFC class,{heading}\nWall,25,IfcWall,{cell}", encoding="utf-8"
    )
    return core.load_library(str(path))


def test_an_office_library_reads_them_too(tmp_path):
    for heading, amount, per in (("Cost per m2", 100, "m²"), ("Cost (k£)", 100_000, "item")):
        assert [(each.amount.likely, each.per) for each in library(tmp_path, heading, 100).rows[0].impacts] == [
            (amount, per)
        ]
    for heading in ("Cost (total)", "Max (days)", "Factor A (%)", "Words (not)"):
        with pytest.raises(core.Refusal) as refusal:
            library(tmp_path, heading, 100)
        assert f"column '{heading}'" in str(refusal.value)


def test_a_librarys_costs_in_another_currency_are_left_out(tmp_path):
    small = Small()
    small.set(small.project, "currency", "EUR")
    change = core.fill_gaps(small.inventory, [library(tmp_path, "Cost (£)", 100)])
    assert {each.key for each in change.edits} == {"reference_life"}
    assert change.notes == ("The costs of office are in GBP and the project's in EUR, so they were left out.",)


def test_cobie_cells_that_only_look_like_figures(tmp_path):
    small = Small()
    path = workbook(
        tmp_path / "c.xlsx",
        Type=["Name|ExpectedLife (remaining)|ReplacementCost", "One|5|TBC 4", "Two|5|USD 500"],
        Component=[
            "Name|TypeName|InstallationDate",
            *("Wall A|One|1970-01-01T00:00:00", "Wall B|Two|1969-12-31T19:00:00", "Wall C|One|1970-01-01"),
        ],
    )
    found = preview(small.model, path)
    assert [(each.subject, each.new) for each in found.differences] == [("Wall B", "500 per item")]
    assert [each.column for each in found.bad_cells] == ["ExpectedLife (remaining)", "ReplacementCost"]


RATE_HEADINGS = [
    *((each, 2.4, "m²") for each in ("COST PER M2", "Cost_per_m2", "Cost GBP/m2", "Cost - £/m²", "Cost, EUR per m2")),
    *(
        (each, 2400, "item")
        for each in (
            "Cost k£",
            "Cost £k",
            "Cost, kEUR",
            "Cost £'000",
            "COST IN TEUR",
            "[k£] Cost",
            "Cost (k£, 2024 prices)",
        )
    ),
]


@pytest.mark.parametrize(("heading", "amount", "per"), RATE_HEADINGS)
def test_a_unit_counts_in_any_case_and_without_brackets(tmp_path, heading, amount, per):
    assert [each.new for each in read(tmp_path, heading, "2.4").differences] == [f"{amount} per {per}"]
    (cost,) = library(tmp_path, f'"{heading}"', "2.4").rows[0].impacts
    assert (cost.amount.likely, cost.per) == (amount, per)


@pytest.mark.parametrize("heading", ["Cost code", "Cost group", "Life cycle", "Cost 2024"])
def test_an_offices_other_columns_are_no_rates(tmp_path, heading):
    assert library(tmp_path, heading, "5").rows[0].impacts == ()


@pytest.mark.parametrize(
    ("unit", "amount", "per"), [("k£", 2400, "item"), ("£000", 2400, "item"), ("EUR/m²", 2.4, "m²")]
)
def test_a_row_of_units_counts_as_part_of_the_heading(tmp_path, unit, amount, per):
    (path := tmp_path / "t.csv").write_text(f"Name,Cost\n,{unit}\nWall A,2.4\n", encoding="utf-8")
    assert [each.new for each in preview(Small().model, path).differences] == [f"{amount} per {per}"]
    path.write_text(f"Component,Life,Highest,Cost\n,years,years,{unit}\nWall,25,30,2.4\n", encoding="utf-8")
    (cost,) = core.load_library(str(path)).rows[0].impacts
    assert (cost.amount.likely, cost.per) == (amount, per)


def test_a_bound_keeps_its_meaning_beside_a_unit(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "Name,Life (min),Life months,Life (max)\n,months,,months\nWall A,12,24,36\n"
    )
    assert [each.new for each in preview(Small().model, path).differences] == ["1; 2; 3"]


@pytest.mark.parametrize(("heading", "is_read"), [("Cost ($)", False), ("£ Cost", False), ("Cost (kr)", True)])
def test_a_sign_that_cannot_be_the_projects_currency_is_refused(tmp_path, heading, is_read):
    found = read(tmp_path, heading, "7", currency="SEK")
    assert (len(found.differences), len(found.bad_cells)) == (is_read, not is_read)


@pytest.mark.parametrize(
    ("lines", "news", "refused"),
    [
        ("Name,Life,Cost\nRef,years,€'000\nWall A,30,2.4", ["30", "2400 per item"], []),
        ("Name,Life,Cost\n,remaining,€ per m2 GIFA\nWall A,4,24", [], ["Life (remaining)", "Cost (€ per m2 GIFA)"]),
        ("Name,UoM,Rate\nWall A,m2,420", ["420 per m²"], []),
        ("Name,Cost\nWall A,£1000\nWall B,1000", ["1000 per item"] * 2, []),
        ("Name,Cost\nWall A,1 000\nWall B,7", ["1000 per item", "7 per item"], []),
    ],
)
def test_what_stands_under_or_beside_a_heading_is_not_dropped(tmp_path, lines, news, refused):
    (path := tmp_path / "t.csv").write_text(lines, encoding="utf-8")
    found = preview(Small().model, path)
    assert ([each.new for each in found.differences], [each.column for each in found.bad_cells]) == (news, refused)


def test_a_qualifier_that_the_user_overruled_is_named(tmp_path):
    found = read(tmp_path, "Cost (total)", "7", {"Cost (total)": "Cost"})
    assert found.change.notes == ("the column 'Cost (total)' was read as it stands, without 'total'",)


def test_a_librarys_columns_of_text_take_any_heading(tmp_path):
    assert "example.org" in library(tmp_path, "Source (URL)", "example.org").rows[0].remark
