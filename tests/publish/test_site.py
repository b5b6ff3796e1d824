"""The published page in a real browser, opened as a file."""

import pytest
from playwright.sync_api import expect
from support.browser import browser, page  # noqa: F401
from support.manuals import house, sample, view

from slipbook.publish.formats import write_manual

# ruff: noqa: F811


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return write_manual(view(sample()), house(), "html", tmp_path_factory.mktemp("site") / "नियम book").as_uri()


def unit(page, address):
    return page.locator(f'.unit[data-address="{address}"]:visible').first


def test_it_asks_nothing_of_the_network_and_shows_its_figures(page, site):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{site}#GR-2.01")
    expect(page.get_by_alt_text("Red lamp").first).to_have_js_property("naturalWidth", 80)
    assert all(url.startswith("file:") for url in asked)


def test_search_finds_words_as_they_are_typed(page, site):
    page.goto(site)
    page.keyboard.press("/")
    page.keyboard.type("wick port")
    expect(page.locator("#found b")).to_have_text(["SR 1.01.2"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(unit(page, "SR 1.01.2")).to_be_focused()


@pytest.mark.parametrize(
    ("typed", "found"), [("s.r. 1.01.2", "SR 1.01.2"), ("1.1b", "GR 1.01(b)"), ("rule 2.01", "GR 2.01")]
)
def test_search_finds_a_rule_by_any_spelling_of_its_number(page, site, typed, found):
    page.goto(site)
    page.fill("#search", typed)
    page.keyboard.press("Enter")
    expect(unit(page, found)).to_be_focused()


def test_search_does_not_find_wording_that_is_not_in_force(page, site):
    page.goto(site)
    page.fill("#search", "shed")
    expect(page.locator("#count")).to_have_text("Nothing found in this version.")
    page.select_option("#version", "base")
    expect(page.locator("#found b")).to_have_text(["SR 1.01.3"])


def test_a_link_opens_at_its_provision_with_the_warning_above_it(page, site):
    page.set_viewport_size({"width": 1280, "height": 500})
    page.goto(f"{site}#GR-1.01-a")
    expect(unit(page, "GR 1.01(a)")).to_be_in_viewport()
    warning, bar = page.locator(".text .review").bounding_box(), page.locator(".top").bounding_box()
    assert warning["y"] >= bar["y"] + bar["height"]


def test_a_cross_reference_leads_to_its_rule(page, site):
    page.goto(site)
    unit(page, "SR 1.01.1").get_by_role("link", name="GR 2.01").click()
    expect(unit(page, "GR 2.01")).to_be_focused()


def test_general_rules_are_bolder_than_subsidiary_rules(page, site):
    page.goto(site)
    expect(unit(page, "GR 1.01(b)")).to_have_css("font-weight", "600")
    expect(unit(page, "SR 1.01.2")).to_have_css("font-weight", "400")


def test_the_picker_shows_each_version_with_its_dates(page, site):
    page.goto(site)
    expect(page.locator("#outdated")).to_be_hidden()
    for version, speed, dates in (("base", 15, "up to 01.01.2021"), ("2", 10, "to 03.01.2021"), ("5", 8, "01.04.2999")):
        page.select_option("#version", version)
        expect(unit(page, "SR 1.01.1")).to_contain_text(f"at most {speed} km/h", use_inner_text=True)
        expect(page.locator("#period")).to_contain_text(dates)
        expect(page.locator("#outdated")).to_be_visible()
    page.reload()
    expect(page.locator("#version")).to_have_value("5")
    page.fill("#day", "2021-01-03")
    expect(page.locator("#headline")).to_have_text("Corrected up to slip 2.")


def test_a_link_to_a_renumbered_rule_works_only_in_the_versions_that_have_the_number(page, site):
    page.goto(f"{site}#SR-2.01.2")
    expect(page.locator("#lost")).to_contain_text("This version has no SR 2.01.2")
    page.goto(f"{site}?version=2#SR-2.01.2")
    expect(unit(page, "SR 2.01.2")).to_be_focused()


def test_an_amendment_opens_to_its_redline_and_its_earlier_wording(page, site):
    page.goto(site)
    note = page.locator("#item-2-2")
    note.locator("summary").first.press("Enter")
    expect(note.locator("del")).to_have_text("may")
    expect(note.locator("del")).to_have_css("text-decoration-line", "line-through")
    expect(note.locator("ins")).to_have_css("text-decoration-line", "underline")
    note.get_by_text("Earlier wording, before 02.01.2021").click()
    expect(note.get_by_text("The porter may trim the wick.")).to_be_visible()


def test_changes_can_be_marked_in_the_running_text(page, site):
    page.goto(site)
    expect(page.locator(".text del:visible")).to_have_count(0)
    page.check("#marks")
    expect(unit(page, "SR 1.01.1").locator("del")).to_have_text("15")
    expect(unit(page, "SR 2.01.2").locator("del").last).to_have_text("Spare glasses are counted weekly.")


def test_an_approval_is_reached_from_the_rule_that_it_cites(page, site):
    page.goto(site)
    page.get_by_role("link", name="Read its terms").click()
    expect(page.get_by_text("The lamp is cleaned daily.")).to_be_in_viewport()
    expect(page.get_by_role("link", name="Halt Road (HLT)")).to_be_visible()


def test_it_can_be_read_without_scripts(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(site)
        assert "at most 10 km/h" in page.inner_text("main")
        assert "15 km/h" not in page.inner_text("main")


def test_a_real_book_fits_a_phone_one_chapter_at_a_time(page, gsr, tmp_path):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(gsr.publish("gsr", "html", tmp_path).as_uri())
    page.fill("#search", "SR 3.07.1")
    page.keyboard.press("Enter")
    expect(unit(page, "SR 3.07.1")).to_be_in_viewport()
    expect(page.locator("#GR-4\\.01")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("#next")
    expect(page.locator("#GR-4\\.01")).to_be_visible()
    page.click("#menu")
    page.get_by_role("link", name="Register of slips").click()
    expect(page.get_by_role("heading", name="Register of slips")).to_be_in_viewport()


def test_the_index_leads_to_books_registers_and_tables(page, example):
    page.goto((example.path / "compiled_rules/index.html").as_uri())
    expect(page.get_by_role("link", name="Register of slips")).to_have_count(len(example.books()))
    page.get_by_role("link", name="Limits (").first.click()
    cited = page.locator("tbody a").first
    address = cited.inner_text()
    cited.click()
    expect(unit(page, address)).to_be_focused()
