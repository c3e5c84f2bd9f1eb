"""The report in a real browser, on the screen and on paper."""

import re
import shutil
import subprocess
from base64 import b64decode

import pytest

from ifc_support import Small
from report_support import MARKUP, png, report
from service_life import core
from support import sample_house

SCHEDULE = "document.querySelector('#schedule table')"
SHOWN = f"[...{SCHEDULE}.querySelectorAll('.record')].filter(each => each.checkVisibility()).map(each => each.rows[0])"
PROBLEMS = ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    pictures, earlier = [core.Picture(png(), "Red")] * 2, [sample_house(with_data=False)]
    return report(tmp_path_factory.mktemp("report"), sample_house(), pictures=pictures, previous=earlier).path


def requests(browser):
    urls = [each["request"]["url"] for each in browser.heard("Network.requestWillBeSent")]
    return [url for url in urls if not url.startswith("data:")]


def column(browser, at):
    return browser.evaluate(f"{SHOWN}.map(row => row.cells[{at}].textContent)")


def printed_pages(browser, folder):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext, of Poppler")
    (folder / "out.pdf").write_bytes(b64decode(browser.call("Page.printToPDF", preferCSSPageSize=True)["data"]))
    done = subprocess.run(
        ["pdftotext", "-layout", folder / "out.pdf", "-"], capture_output=True, check=True, timeout=60
    )
    return done.stdout.decode().split("\f")[:-1]


def test_it_opens_with_no_error_and_asks_for_nothing(browser, house):
    browser.open(house)
    assert browser.evaluate("[...document.images].map(each => each.naturalWidth)") == [20, 20]
    assert browser.evaluate("getComputedStyle(document.querySelector('.cover')).display") == "flex"
    assert browser.heard(*PROBLEMS) == []
    assert requests(browser) == [house.as_uri()]


def test_names_from_the_model_run_nothing(browser, tmp_path):
    small = Small()
    small.project.Name = small.type.Name = f'"; }} \\ {MARKUP}'
    small.set(small.type, "reference_life", 10, source=MARKUP, reason=MARKUP)
    path = report(tmp_path, small.model).path
    browser.open(path)
    assert browser.evaluate("document.title") == f"{small.project.Name}: Service life report"
    assert column(browser, 0) == [small.type.Name]
    assert browser.heard(*PROBLEMS) == []
    assert requests(browser) == [path.as_uri()]


def test_a_heading_sorts_up_then_down_then_back(browser, house):
    browser.open(house)
    issued = column(browser, 0)
    for is_descending in (False, True):
        browser.click(f"{SCHEDULE}.tHead.rows[0].cells[6].firstChild")
        *known, last_but_one, last = column(browser, 6)
        lives = [float(each.strip("▼\xa0")) for each in known if each]  # a layered element sorts by its layers
        assert lives == sorted(lives, reverse=is_descending)
        assert (min(lives), max(lives), last_but_one, last) == (6, 100, "Unknown", "Unknown")
    browser.call("Input.dispatchKeyEvent", type="keyDown", key="Enter")
    assert column(browser, 0) == issued
    assert browser.heard(*PROBLEMS) == []


def test_the_filter_keeps_the_rows_with_every_word(browser, house):
    browser.open(house)
    browser.type("document.querySelector('#schedule input')", "TIMBER win opening")
    assert column(browser, 0) == ["Timber window, narrow", "Timber window, wide"]
    assert browser.evaluate("document.querySelector('#schedule output').value").startswith("2 of ")


def test_it_prints_as_issued_whatever_was_sorted_or_filtered(browser, house, tmp_path):
    browser.open(house)
    pages = printed_pages(browser, tmp_path)
    browser.click(f"{SCHEDULE}.tHead.rows[0].cells[5].firstChild")
    browser.type("document.querySelector('#schedule input')", "boiler")
    assert printed_pages(browser, tmp_path) == pages
    assert pages[0].count("Signature") == 3
    assert all(re.search(rf"Sample house .* Page {at} of {len(pages)}", page) for at, page in enumerate(pages, 1))
    schedule = [page for page in pages if re.search(r"(?<!\()HUD 3\.", page)]  # advice cites in brackets
    assert len(schedule) > 1
    assert all("Source of the reference life" in page for page in schedule)


@pytest.mark.parametrize("picture_count", [0, 1])
def test_long_names_spill_from_no_cell_and_push_no_signature_off_the_first_page(browser, tmp_path, picture_count):
    model = sample_house()
    for each in model.by_type("IfcTypeProduct"):
        each.Name = each.Name.replace(" ", "") * 8
    title = core.TitleBlock(*(words * 9 for words in ("A long name ", "A client ", "An author ", "P1")))
    browser.open(report(tmp_path, model, title=title, pictures=[core.Picture(png(), "Red")] * picture_count).path)
    spilt = "[...document.querySelectorAll('td, th')].filter(e => e.scrollWidth > e.clientWidth + 1)"
    assert browser.evaluate(f"{spilt}.map(each => each.textContent)") == []
    assert printed_pages(browser, tmp_path)[0].count("Signature") == 3
