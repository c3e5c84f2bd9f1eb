import csv

import pytest

from service_life.core import Refusal
from service_life.core.library.catalogue import DEFAULT_ORDER, load_library, search_rows, shipped_libraries


def found(words):
    return [f"{row.library} {row.item}" for row in search_rows(shipped_libraries(), words)]


def test_shipped_figures_are_those_of_the_checked_list(shared):
    with (shared / "reference-lives.csv").open(encoding="utf-8-sig", newline="") as file:
        checked = [
            (r["source"], r["item"], r["component"], float(r["years"]), r["remark"]) for r in csv.DictReader(file)
        ]
    rows = [row for library in shipped_libraries() for row in library.rows]
    assert sorted((r.library, r.item, r.component, r.life.likely, r.remark) for r in rows) == sorted(checked)
    assert all(row.life.is_certain and not row.factors for row in rows)


def test_libraries_come_in_the_default_order_with_their_countries():
    assert tuple(library.name for library in shipped_libraries()) == DEFAULT_ORDER == ("HUD", "RICS", "eLCA", "ABBV")
    assert [each.country for each in shipped_libraries()] == ["United States", "United Kingdom", "Germany", "Germany"]


def test_a_shipped_library_loads_by_name_in_any_case():
    assert load_library(" ELCA ").name == "eLCA"


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(Refusal, match="no library named 'BCIS': give one of HUD, RICS, eLCA, ABBV"):
        load_library("BCIS")


def test_search_needs_every_word_and_takes_parts_of_words():
    assert found("timb win")[:3] == ["HUD 3.3.3.2.1", "HUD 3.3.3.2.2", "HUD 3.3.3.2.5"]


def test_search_puts_whole_words_first():
    rows = found("door")
    assert rows.index("RICS 8") < rows.index("HUD 3.4.4.3.5") < rows.index("HUD 3.2.6.9")


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("Holzfenster", "HUD 3.3.3.2.1"),
        ("moquette", "HUD 3.7.2.1.11"),
        ("warmtepomp", "HUD 3.4.3.1.1"),
        ("takfönster", "HUD 3.3.4.3.8"),
        ("3.3.3.2.3", "HUD 3.3.3.2.3"),
        ("rics 7", "RICS 7"),
    ],
)
def test_search_knows_other_languages_and_item_numbers(words, first):
    assert found(words)[0] == first


def test_search_keeps_to_the_given_libraries():
    rics = load_library("RICS")
    assert search_rows([rics], "") == list(rics.rows)
    assert {row.library for row in search_rows([rics], "Fenster")} == {"RICS"}


@pytest.mark.parametrize("words", ["zeppelin", "zeppelin (["])
def test_search_finds_nothing_for_what_no_row_says(words):
    assert found(words) == []
