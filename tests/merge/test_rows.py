import pytest
from msgspec.structs import replace
from support.books import amend, delete, edition, insert, renumber, rule, table, text
from support.merging import accepting, merged, outcomes, provision

from slipbook.model import Cell, Table

HEADER = "No | Event | Delay | Remarks"
ROWS = [
    "1 | Route cancelled by the panel | 90 | Count from the button",
    "2 | Gate opened with its signal near | 45 | Count from the lever",
    "3 | Gate opened with its signal far away | 100 | Count from the lever",
    "4 | Crank handle taken out | 75 | Tell the cabin",
]
RULES = edition(rule("6.1", "Timers are these.", table(HEADER, *ROWS), rule("Note", "They are tested yearly.")))


def delays(history):
    return [(row[0].text, row[2].text) for row in provision(history, "6.1").tables[0].rows[1:]]


@pytest.mark.parametrize("target", ["6.1 Table 1 row 2", "6.1 row 2", "6.1(2)", "6.1 Table 1", "6.1"])
def test_a_quoted_row_is_replaced_with_or_without_its_address(target):
    history = merged(RULES, amend(target, table(HEADER, ROWS[1]), table(HEADER, ROWS[1].replace("45", "50"))))
    assert delays(history) == [("1", "90"), ("2", "50"), ("3", "100"), ("4", "75")]
    assert history.entries[0].before.text.count("\n") == 1


def test_a_misquoted_cell_waits():
    old = table(HEADER, ROWS[1].replace("45", "40"))
    assert outcomes(merged(RULES, amend("6.1 row 2", old, table(HEADER, ROWS[1].replace("45", "50"))))) == ["misquote"]


def test_lost_cells_wait_and_the_proposal_puts_them_back():
    near = amend("6.1 row 2", table(HEADER, ROWS[1].replace("45", "")), table(HEADER, "2 | Gate close by | | Count"))
    far = amend("6.1 Table 1", table(HEADER, ROWS[2].replace("100", "")), table(HEADER, " | Gate afar | 100 | Count"))
    history = merged(RULES, near, far)
    assert outcomes(history) == ["blank_cell", "blank_cell"]
    assert str(history.entries[1].proposal.target) == "6.1 Table 1 row 3"
    for ids in (("1/1", "1/2"), ("1/2", "1/1")):
        assert "2 Gate close by 45 Count\n3 Gate afar 100 Count" in text(accepting(history, RULES, *ids), "6.1")


def test_an_unquoted_row_without_an_address_is_proposed_at_the_most_like():
    history = merged(RULES, amend("6.1", None, table(HEADER, "19 | Crank handle taken out | 80 | Ring up")))
    assert outcomes(history) == ["extent+row"]
    assert delays(accepting(history, RULES, "1/1")) == [("1", "90"), ("2", "45"), ("3", "100"), ("4", "80")]


def test_a_row_quoted_as_running_text_changes_one_cell():
    history = merged(RULES, amend("6.1", "Crank handle taken out : 75", "Crank handle taken out : 80"))
    assert delays(history)[-1] == ("4", "80")
    assert outcomes(merged(RULES, amend("6.1", "Crank handle taken out : 75", "Key taken out : 80"))) == ["row"]


def test_columns_are_matched_by_their_headings_or_the_row_waits():
    new = table("Delay | No | Remarks | Event", "5 | 4 | None | Crank")
    assert "4 Crank 5 None" in text(merged(RULES, amend("6.1 row 4", None, new)), "6.1")
    assert "4 Crank 5 None" in text(merged(RULES, amend("6.1 row 4", None, table("Crank | 5 | None"))), "6.1")
    assert outcomes(merged(RULES, amend("6.1 row 4", None, table("Crank | 5")))) == ["row"]


def test_rows_are_inserted_deleted_and_renumbered_in_one_step():
    history = merged(
        RULES,
        insert("6.1 row 3", table(HEADER, "3 | Slot withdrawn | 30 | None")),
        renumber("6.1 row 3", "6.1 row 4"),
        delete("6.1 row 4"),
        insert("6.1(5)", table("Bell silenced | 10 | None")),
    )
    assert delays(history) == [("1", "90"), ("2", "45"), ("3", "30"), ("4", "100"), ("5", "10")]


def test_an_entry_given_as_prose_continues_a_numbered_list_table():
    rules = edition(rule("6.3", "Carry:", table("1 | Lamp", "2 | Flag", header_rows=0)))
    assert provision(merged(rules, insert("6.3(3)", "Whistle")), "6.3").tables[0].rows[-1] == (
        Cell("3"),
        Cell("Whistle"),
    )


def test_an_entry_in_the_right_half_of_a_two_up_table_is_proposed_by_its_quote():
    rules = edition(rule("6.3", "Carry:", table("1 | Lamp | 3 | Spare key", "2 | Flag | 4 | Rope", header_rows=0)))
    history = merged(rules, amend("6.3(3)", "Spare key", "Two keys"))
    assert outcomes(history) == ["not_found"]
    assert "1 Lamp 3 Two keys" in text(accepting(history, rules, "1/1"), "6.3")


def test_a_row_number_that_is_taken_waits():
    assert outcomes(merged(RULES, insert("6.1 row 3", table("3 | Slot | 30 | None")))) == ["clash"]


def test_a_whole_table_is_replaced_and_the_text_around_it_stays():
    new = table("Event | Delay", "Route | 1", "Gate | 2", "Key | 3")
    assert text(merged(RULES, amend("6.1 Table 1", None, new)), "6.1") == (
        "Timers are these.\nEvent Delay\nRoute 1\nGate 2\nKey 3\nNote They are tested yearly."
    )


def test_a_quote_that_ends_inside_a_table_keeps_the_other_rows():
    old, new = ["Timers are these.", table(HEADER, ROWS[0])], ["Timers:", table(HEADER, "1 | Route | 9 | None")]
    history = merged(RULES, amend("6.1", old, new))
    assert outcomes(history) == ["row"]
    assert delays(accepting(history, RULES, "1/1")) == [("1", "9"), ("2", "45"), ("3", "100"), ("4", "75")]


def test_a_cell_that_serves_several_rows_is_not_deleted_silently():
    shared = Cell("Both", down=2)
    rows = ((Cell("1"), Cell("Up"), shared), (Cell("2"), Cell("Down"), replace(shared, text="", down=1, covered=True)))
    rules = edition(rule("6.2", Table(rows)))
    assert outcomes(merged(rules, delete("6.2 row 1"))) == ["row"]
    assert provision(merged(rules, delete("6.2 row 2")), "6.2").tables[0].rows[0][2] == Cell("Both")
