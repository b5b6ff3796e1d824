import pytest
from support import papers


def row_page(desk, address, table="limits"):
    return desk.get("/books/bwm/tables", table=table).follow(address)


def limit(cell, address):
    (row,) = cell.rows("bwm", "limits", address=address)
    return row


@pytest.mark.parametrize(("table", "address"), [("limits", "1.01"), ("permissions", "1.05"), ("decisions", "1.04")])
def test_an_untouched_row_is_confirmed_not_corrected(desk, cell, table, address):
    row_page(desk, address, table).press("It is right")
    assert cell.rows("bwm", table)[0].status == "confirmed"


def test_a_corrected_row_is_followed_by_the_next_to_check(desk, cell):
    page = row_page(desk, "1.01").press("It is right", **{"field.value": "7"})
    assert (limit(cell, "1.01").value, limit(cell, "1.01").status) == (7, "corrected")
    assert page.texts("//h1") == ["A row of 1.02 Not checked"]


def test_a_faulty_value_is_explained_and_kept(desk, cell):
    page = row_page(desk, "1.01").press("It is right", **{"field.value": "seven-ish"})
    assert "give a number" in page.text
    assert page.value("field.value") == "seven-ish"


def test_a_row_is_not_confirmed_once_a_slip_has_changed_it(desk, cell):
    page = row_page(desk, "1.01")
    cell.add("bwm", papers.slip(cell.path, 2, papers.words("1.01", "6 hours", "4 hours")))
    assert page.press("It is right").status == 409


def test_a_row_can_be_taken_out_and_brought_back(desk, cell):
    row_page(desk, "1.01").press("Take it out", why="It is advice")
    assert not cell.rows("bwm", "limits", address="1.01")
    desk.get("/books/bwm/record").press("Undo")
    assert limit(cell, "1.01").value == 6


def test_a_missing_row_can_be_added(desk, cell):
    page = desk.get("/books/bwm/tables", address="1.03").follow("Add a missing row")
    page.press("Add the row", **{"field.value": "2", "field.unit": "m", "field.bound": "max"})
    assert (limit(cell, "1.03").value, limit(cell, "1.03").status) == (2, "added")


def test_a_rule_is_tried_by_filling_in_its_facts(desk):
    page = desk.get("/books/bwm/find", words="1.05").follow("Try the rule")
    empty, agrees = page.tree.xpath("//form[@id='facts']//select/@name")

    def tried(**facts):
        return desk.get("/books/bwm/try", address="1.05", **facts)

    assert "the other station agrees" in tried(**{empty: "yes"}).texts("//*[@role='status']//li")[0].lower()
    assert tried(**{empty: "yes", agrees: "yes"}).texts("//main//dd") == ["yes"]
    assert "Nobody has confirmed this row" in tried(**{empty: "no"}).text
    assert "takes yes or no" in tried(**{empty: "perhaps"}).text


def test_the_rows_that_a_slip_changed_are_shown(desk):
    page = desk.get("/books/bwm/compare").follow("Which limits")
    assert (page.texts("//main//del"), page.texts("//main//ins")) == (["8"], ["6"])
