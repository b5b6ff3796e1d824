from datetime import date

import pytest
from support import papers
from support.desk import OFFICER

from slipbook import State
from slipbook.model import Verdict

WRONG_PARA = "/books/bwm/items/1/2"


def text(cell, address, **options):
    return cell.show("bwm", address, **options).text


def verdicts(cell):
    return [decision.verdict for decision in cell.history("bwm").decisions]


def corrected(page, **typed):
    """Looks at the result first, as the page demands, and then accepts it."""
    return page.press("Accept as shown", **typed).press("Accept as shown")


def test_an_item_shows_its_source_the_book_and_the_redline(desk):
    page = desk.get("/books/bwm/review")
    source, present, _ = page.texts("//section/div[@class='body']")
    assert source.startswith("2. Para 1.03")
    assert "9 weeks" not in source
    assert "within 3 days" in present
    assert (page.texts("//*[@class='body']//del"), page.texts("//*[@class='body']//ins")) == (["3"], ["2"])
    assert "The slip names 1.03; accepting changes 1.02." in page.text


def test_accepting_posts_the_proposal_and_opens_the_next_item(desk, cell):
    page = desk.get(WRONG_PARA).press("Accept")
    assert "within 2 days" in text(cell, "1.02")
    assert page.url.endswith("/items/1/3")
    assert "Item 2 of slip 1 is posted" in page.text
    assert page.value("by") == OFFICER


def test_the_last_decision_can_be_taken_back_and_the_record_keeps_both(desk, cell):
    desk.get(WRONG_PARA).press("Accept").press("Take that back")
    assert "within 3 days" in text(cell, "1.02")
    assert desk.get("/books/bwm/record").texts("//tr/td[3]") == ["Undid no. 1", "Accepted (undone)"]


def test_the_record_undoes_a_decision(desk, cell):
    desk.get(WRONG_PARA).press("Accept")
    desk.get("/books/bwm/record").press("Undo")
    assert verdicts(cell) == [Verdict.ACCEPT, Verdict.UNDO]


@pytest.mark.parametrize(("button", "typed"), [("Reject it", {"why": " "}), ("Accept", {"by": " "})])
def test_a_decision_without_its_reason_or_name_is_refused(desk, cell, button, typed):
    assert desk.get(WRONG_PARA).press(button, **typed).status == 400
    assert not verdicts(cell)


def test_an_item_applied_on_its_own_can_be_overruled(desk, cell):
    page = desk.get("/books/bwm/papers/1").follow("Item 1")
    assert page.texts("//*[@class='body']//ins") == ["6"]
    page.press("Reject it", why="Issued in error")
    assert "8 hours" in text(cell, "1.01")


def test_a_correction_is_accepted_only_once_its_result_has_been_shown(desk, cell):
    page = desk.get("/books/bwm/correct/1/2").press("Accept as shown", wording="Change it within 4 days.")
    assert "Nothing is recorded yet" in page.text
    page = page.press("Accept as shown", wording="Change it within 5 days.")
    assert not verdicts(cell)
    page.press("Accept as shown")
    assert "within 5 days" in text(cell, "1.02")


def test_a_proposal_left_as_it_is_has_been_shown_already(desk, cell):
    desk.get("/books/bwm/correct/1/2").press("Accept as shown", why="Confirmed by phone")
    assert cell.history("bwm").entry("1/2").decision.why == "Confirmed by phone"


def test_the_date_in_force_can_be_corrected(desk, cell):
    corrected(desk.get("/books/bwm/correct/1/1"), in_force="05.03.2023")
    assert "8 hours" in text(cell, "1.01", as_of=date(2023, 3, 4))
    assert "6 hours" in text(cell, "1.01", as_of=date(2023, 3, 5))


@pytest.mark.parametrize(
    ("typed", "address", "result"),
    [
        ({"action": "replace", "target": "1.03", "wording": "No spare is kept."}, "1.03", "No spare is kept."),
        ({"action": "insert", "target": "1.06", "wording": "Bells are of brass."}, "1.06", "Bells are of brass."),
        ({"action": "delete", "target": "1.03"}, "1.03", None),
        ({"action": "renumber", "target": "1.03", "new_address": "1.07"}, "1.03", None),
    ],
)
def test_action_target_and_wording_can_be_corrected(desk, cell, typed, address, result):
    corrected(desk.get("/books/bwm/correct/1/2"), **typed)
    assert text(cell, address) == result


def test_cells_and_rows_of_a_table_can_be_corrected(desk, cell):
    page = desk.get("/books/bwm/correct/1/2", target="1.04", start="book")
    cells = ["No", "Signal", "Beats", "2", "Train entering", "4", "3", "Danger", "6"]
    corrected(page, row__1=["0", "2", "new"], cell__1=cells)
    assert text(cell, "1.04").splitlines()[1:] == ["No Signal Beats", "2 Train entering 4", "3 Danger 6"]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"target": "the bell"}, "is not an address"),
        ({"target": "9.99"}, "9.99"),
        ({"target": ""}, "Give the number"),
        ({"in_force": "31.02.2023"}, "not a day of the calendar"),
        ({"action": "renumber"}, "Give the new number"),
        ({"wording": " "}, "Type the new wording"),
        ({"action": "polish"}, "Choose what the item does"),
    ],
)
def test_a_faulty_correction_is_explained_and_keeps_what_was_typed(desk, cell, typed, message):
    page = desk.get("/books/bwm/correct/1/2").press("Accept as shown", why="Checked by phone", **typed)
    assert message in page.texts("//*[@role='alert']")[0]
    assert page.value("why") == "Checked by phone"
    assert not verdicts(cell)


def test_every_provision_that_holds_the_quote_is_offered(desk, cell):
    cell.add("bwm", papers.slip(cell.path, 2, papers.words("1.09", "bell shall be", "gong shall be")))
    page = desk.get("/books/bwm/items/2/1")
    assert page.texts("//ul[@class='contents']//b") == ["1.01", "1.02", "1.03"]
    corrected(page.follow("1.01"))
    assert text(cell, "1.01").startswith("The gong")


@pytest.fixture
def unread(desk, cell):
    cell.add("bwm", papers.slip(cell.path, 2, "Kindly amend the para on spares so that the cabin keeps two of them."))
    (entry,) = (entry for entry in cell.review("bwm") if entry.slip == "2")
    return entry.id


def test_an_unread_passage_can_be_made_into_an_item(desk, cell, unread):
    page = desk.get(f"/books/bwm/items/{unread}").follow("Make it an item")
    corrected(page, target="1.03", wording="Two spare bells shall be kept.")
    assert text(cell, "1.03") == "Two spare bells shall be kept."


def test_an_unread_passage_can_be_dismissed(desk, cell, unread):
    assert "is dismissed" in desk.get(f"/books/bwm/items/{unread}").press("Dismiss it").text
    assert cell.history("bwm").entry(unread).state is State.REJECTED


@pytest.mark.parametrize(
    ("path", "button"), [(WRONG_PARA, "Accept"), (WRONG_PARA, "Reject it"), ("/books/bwm/correct/1/2", "Accept as")]
)
def test_a_second_tab_cannot_overwrite_a_decision(desk, cell, path, button):
    first, second = desk.get(WRONG_PARA), desk.get(path)
    first.press("Reject it", why="Issued in error")
    refused = second.press(button, why="Seen too late")
    assert (refused.status, verdicts(cell)) == (409, [Verdict.REJECT])
    assert "in the meantime" in refused.text


def test_an_undo_cannot_take_back_a_decision_that_a_command_made_since(desk, cell):
    page = desk.get(WRONG_PARA).press("Accept")
    cell.undo("bwm", "1/2", by="Chief Controller")
    cell.reject("bwm", "1/2", by="Chief Controller", why="Issued in error")
    assert page.press("Take that back").status == 409
    assert cell.history("bwm").entry("1/2").state is State.REJECTED


def test_an_item_is_not_accepted_on_text_that_has_changed_since_it_was_shown(desk, cell):
    page = desk.get(WRONG_PARA)
    desk.get("/books/bwm/mend", uid="1.02").press(
        "Record", wording="A bell shall be changed within 3 days.", why="Misread"
    )
    assert page.press("Accept").status == 409


def test_markup_in_a_slip_stays_text(desk, cell):
    cell.add("bwm", papers.slip(cell.path, 2, papers.words("1.01", "tried", "<script>{{ 7 * 7 }}</script>")))
    for path in ("items/2/1", "correct/2/1", "papers/2", "compare", "read?uid=1.01", "find?words=script"):
        page = desk.get(f"/books/bwm/{path}")
        assert "<script>{{ 7 * 7 }}" in page.text
        assert not page.tree.xpath("//main//script")
