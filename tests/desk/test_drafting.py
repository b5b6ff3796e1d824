import json

import pytest
from support import papers
from support.desk import Visitor


@pytest.fixture
def desk(cell):
    for entry in cell.review("bwm"):
        cell.reject("bwm", entry.id, by="Rules Officer", why="Issued in error")
    return Visitor(cell)


def drafted(desk, address, button="Edit, renumber", **typed):
    return desk.get("/books/bwm/draft/").press(button, address=address).press("Put it in the draft", **typed)


@pytest.mark.parametrize(("button", "style"), [("Word", "side-by-side"), ("PDF", "prose")])
def test_a_drafted_slip_changes_the_book_only_once_it_is_added(desk, cell, button, style):
    before = cell.history("bwm")
    drafted(desk, "1.01", wording="The bell shall be tried every 2 hours.")
    drafted(desk, "1.03", action="delete")
    drafted(desk, "1.02", new_address="1.06")
    page = drafted(desk, "1.02", "Add a provision", wording="Bells shall be made of brass.")
    slip = page.press(button, style=style).response
    assert cell.history("bwm") == before
    assert json.loads(slip.headers["Slipbook-Warnings"]) == []

    desk.upload(("issued", slip.data), book="bwm")
    assert [cell.show("bwm", address).text for address in ("1.01", "1.02", "1.03", "1.06")] == [
        "The bell shall be tried every 2 hours.",
        "Bells shall be made of brass.",
        None,
        "A cracked bell shall be changed within 3 days.",
    ]


def test_the_draft_names_the_references_and_rows_that_it_would_affect(desk):
    page = drafted(desk, "1.02", new_address="1.06", wording="A cracked bell shall be changed within 5 days.")
    assert page.texts("//table[contains(@class, 'rows')]//th") == ["1.03Cross-reference", "1.06Limits"]
    assert "spare bell" in page.follow("Edit it too").value("wording")


def test_an_edit_outlasts_the_desk_and_can_be_changed_or_dropped(desk, cell):
    drafted(desk, "1.01", wording="Try it daily.")
    page = Visitor(cell).get("/books/bwm/draft/").follow("Replace 1.01")
    assert page.value("wording").strip() == "Try it daily."
    page = page.press("Put it in the draft", wording="Try it hourly.")
    assert page.texts("//a[@data-stop]") == ["Replace 1.01"]
    assert "hourly" in page.text
    assert not page.press("Drop this edit").texts("//a[@data-stop]")


def test_a_number_that_is_taken_stops_the_slip(desk):
    page = drafted(desk, "1.01", new_address="1.03")
    assert "1.03" in page.texts("//*[@role='alert']")[0]
    assert "Write the slip" not in page.text


def test_an_edit_that_changes_nothing_is_not_kept(desk):
    assert "Nothing is changed yet" in drafted(desk, "1.01").text


def test_an_edit_made_before_a_later_slip_cannot_undo_that_slip(desk, cell):
    page = drafted(desk, "1.01", wording="The gong shall be tried every 6 hours.")
    cell.add("bwm", papers.slip(cell.path, 2, papers.words("1.01", "6 hours", "4 hours")))
    assert "The book has changed at 1.01" in page.press("Word", number="3").text
    page = desk.get("/books/bwm/draft/")
    assert "4 hours" in page.follow("Replace 1.01").value("wording")
    assert not page.press("Clear it").texts("//a[@data-stop]")


def test_a_second_tab_cannot_overwrite_an_edit(desk):
    stale = desk.get("/books/bwm/draft/edit", address="1.01")
    drafted(desk, "1.01", wording="Try it daily.")
    assert stale.press("Put it in the draft", wording="Try it hourly.").status == 409
