import pytest
from support.slip_pages import grid, line, slip_of, told

ORDER = "Para 2.4(c) may be replaced as:-"
LAYOUTS = {
    "labels on their own lines": [ORDER, "Existing Rule", "Bells ring at dusk.", "Revised Rule", "Bells toll at dawn."],
    "labels before the wording": [ORDER, "Existing: Bells ring at dusk.", "Replaced as: Bells toll at dawn."],
    "for and read": ["Para 2.4(c)", "For", "Bells ring at dusk.", "Read", "Bells toll at dawn."],
    "the label cites the rule": ["Existing para 2.4(c):", "Bells ring at dusk.", "Amended as:", "Bells toll at dawn."],
    "labels that wrap into the text": [
        ORDER,
        "Existing sub (c) Bells ring",
        "para at dusk.",
        "Replaced (c) Bells toll",
        "as at dawn.",
    ],
    "labels that wrap down a column": [
        ORDER,
        [
            ["Under Para 2.4", ""],
            ["Existing sub", "(c) Bells ring"],
            ["para", "at dusk."],
            ["Replaced", "(c) Bells toll"],
            ["as", "at dawn."],
        ],
    ],
    "labels half lost": [ORDER, [["para 2.4(c)", "Bells ring at dusk."], ["as", "Bells toll at dawn."]]],
    "a break in the column": [
        ORDER,
        [["Existing para", "Bells ring"]],
        [["Smudge", "at dusk."], ["Replaced as", "Bells toll at dawn."]],
    ],
}


@pytest.mark.parametrize("parts", LAYOUTS.values(), ids=LAYOUTS)
def test_existing_stands_above_replaced(parts):
    paper = slip_of([line(part) if isinstance(part, str) else grid(*part) for part in parts])
    assert told(paper) == ["replace 2.4(c) [Bells ring at dusk.] = Bells toll at dawn."]


@pytest.mark.parametrize(
    "below",
    [
        [line("Under Para 2.4"), line("New sub para (d) Bells toll.")],
        [grid(["Under Para 2.4", ""], ["Added as", "(d) Bells toll."])],
    ],
)
def test_a_new_clause_has_only_one_label(below):
    assert told(slip_of([line("Para 2.4(d) may be added as:-"), *below])) == ["insert 2.4(d) = Bells toll."]


def test_a_label_that_may_be_lost_in_the_wording_is_doubted():
    paper = slip_of([line(ORDER), line("Existing para Bells ring."), line("Replaced Bells toll as at dawn.")])
    assert told(paper) == ["replace 2.4(c) [Bells ring.] = Bells toll as at dawn. ?extent"]


def test_table_rows_keep_their_columns_and_say_what_is_lost():
    table = grid(
        ["Existing items", "S.No", "Gate", "Seconds", ""],
        ["", "3", "Near", "60", "Timed."],
        ["", "4", "Far", "90", "Timed."],
        ["Modified items", "S.No", "", "Seconds", "Remarks"],
        ["", "3", "Near (to 200 m)", "", "Timed."],
        ["", "", "Far (more", "120", "Timed."],
    )
    order = line("Item no. 3 & 4 of Table-1 of 2.4.1 may be replaced as:-")
    near, far = slip_of([order, table, line("than 200 m)"), line("Sealed too.")]).deltas
    assert [[cell.text for cell in row] for row in far.new.tables[0].rows] == [
        ["S.No", "Gate", "Seconds", "Remarks"],
        ["", "Far (more than 200 m)", "120", "Timed.\nSealed too."],
    ]
    assert [cell.text for cell in near.new.tables[0].rows[1]] == ["3", "Near (to 200 m)", "", "Timed."]
    assert [cell.text for cell in far.old.tables[0].rows[1]] == ["4", "Far", "90", "Timed."]
    assert [{doubt.code for doubt in delta.doubts} for delta in (near, far)] == [{"blank_cell"}, {"table_row"}]


def test_a_table_in_stacked_wording_keeps_its_first_column():
    def table():
        return grid(["Sight", "Speed"], ["Poor", "15"])

    sides = [line("Existing:"), line("Bells ring."), table(), line("Amended:"), line("Bells toll."), table()]
    (delta,) = slip_of([line(ORDER), *sides]).deltas
    assert (delta.old_text, delta.new_text) == ("Bells ring. Sight Speed Poor 15", "Bells toll. Sight Speed Poor 15")
