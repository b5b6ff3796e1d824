import pytest
from support.pdfs import cells, grids, image, panel, rule, texts, typeset, words, written

from slipbook.extract.pages import Picture
from slipbook.extract.read.pdf import read_pdf

LONG = "Hand over the token and note the time in the register. "


def elements(data):
    return tuple(read_pdf(data, "rules.pdf").elements())


def only_grid(data):
    (grid,) = grids(elements(data))
    return grid


def box(x0, top, x1, bottom):
    return rule(x0, top, x1, top) + rule(x0, bottom, x1, bottom) + rule(x0, top, x0, bottom) + rule(x1, top, x1, bottom)


def test_a_table_stands_in_its_place_among_the_lines():
    before, grid, after = elements(typeset("Before\n#table(columns: 2)[Line][Speed][Loop][15]\nAfter"))
    assert (before.text, after.text, grid.ruled) == ("Before", "After", True)
    assert cells(grid) == [["Line", "Speed"], ["Loop", "15"]]


def test_spans_cover_the_positions_under_them():
    spanned = "table.cell(rowspan: 2)[Line], table.cell(colspan: 2)[Speed], [Day], [Night], [Main], [60], [45]"
    grid = only_grid(typeset(f"#table(columns: 3, {spanned})"))
    assert cells(grid) == [["Line", "Speed", ""], ["", "Day", "Night"], ["Main", "60", "45"]]
    assert (grid.rows[0][0].down, grid.rows[0][1].across) == (2, 2)
    assert [[cell.covered for cell in row] for row in grid.rows[:2]] == [[False, False, True], [True, False, False]]


@pytest.mark.parametrize("inset", ["5pt", "(top: 0pt, rest: 5pt)"], ids=["clear of the border", "touching it"])
def test_a_table_inside_a_cell_stays_inside_it(inset):
    inner = "#table(columns: 2)[Up][4][Down][6]"
    grid = only_grid(typeset(f"#table(columns: (1fr, 3fr), inset: {inset})[One][{inner} as shown][Two][none]"))
    nested, line = grid.rows[0][1].elements
    assert (len(grid.rows), cells(nested), line.text) == (2, [["Up", "4"], ["Down", "6"]], "as shown")


@pytest.mark.parametrize("levels", [[100], [160], []], ids=["open below", "open above", "open at both ends"])
def test_a_row_cut_by_a_page_break_needs_no_rule_there(levels):
    sides = "".join(rule(x, 100, x, 160) for x in (72, 200, 400)) + "".join(rule(72, y, 400, y) for y in levels)
    assert cells(only_grid(written(sides + words(78, 120, "old") + words(206, 140, "new")))) == [["old", "new"]]


def test_a_table_needs_no_outer_sides():
    stroke = "(x, y) => (top: 0.5pt, bottom: 0.5pt, left: if x > 0 { 0.5pt })"
    grid = only_grid(typeset(f"#table(columns: 2, stroke: {stroke})[Up][4][Down][6]"))
    assert (grid.ruled, cells(grid)) == (True, [["Up", "4"], ["Down", "6"]])


def test_rows_with_no_rule_between_them_are_still_rows():
    table = f"#table(columns: (1fr, 4fr, 4fr), stroke: (x: 0.5pt))[1][{LONG}][Nil][2][Nil][{LONG}]"
    assert cells(only_grid(typeset(table))) == [["1", LONG.strip(), "Nil"], ["2", "Nil", LONG.strip()]]


def test_shading_and_dashes_make_no_difference():
    table = '#table(columns: 2, fill: rgb("bfbfbf"), stroke: (dash: "dashed"), inset: 12pt)[Up][][Down][6]'
    grid = only_grid(typeset(table))
    assert (cells(grid), grid.rows[0][1].elements) == ([["Up", ""], ["Down", "6"]], ())


def test_a_border_of_tiny_images_is_a_rule():
    dots = "".join(image(199.75, y, 200.25, y + 1) for y in range(100, 130, 2))
    found = elements(written(box(72, 100, 400, 130) + dots + words(78, 120, "old") + words(206, 120, "new")))
    assert [cells(grid) for grid in found] == [[["old", "new"]]]


def test_a_page_border_and_a_boxed_paragraph_are_no_tables():
    page = box(30, 30, 565, 812) + box(72, 100, 400, 160) + rule(72, 130, 400, 130)
    assert texts(elements(written(page + words(78, 120, "Warning") + words(78, 150, "Keep clear")))) == [
        "Warning",
        "Keep clear",
    ]


def test_a_table_within_a_page_border_is_found():
    page = box(30, 30, 565, 812) + box(72, 100, 400, 130) + rule(200, 100, 200, 130)
    assert cells(only_grid(written(page + words(78, 120, "old") + words(206, 120, "new")))) == [["old", "new"]]


def test_a_border_parts_words_that_are_set_close_to_it():
    page = box(72, 100, 200, 115) + rule(97, 100, 97, 115) + words(73, 111, "Loop 15")
    assert cells(only_grid(written(page))) == [["Loop", "15"]]


def test_a_border_close_under_the_words_is_no_underline():
    page = "".join(
        panel(*side, "0 g") for side in [(72, 100, 140, 100.5), (72, 112, 100, 112.5), (100, 112, 140, 112.5)]
    )
    page += "".join(rule(x, 100, x, 112) for x in (72, 100, 140)) + words(75, 110, "Loop") + words(103, 110, "Siding")
    runs = [run for cell in only_grid(written(page)).rows[0] for run in cell.elements[0].runs]
    assert [(run.text, run.underlined) for run in runs] == [("Loop", False), ("Siding", False)]


def test_a_line_that_overruns_its_cell_stays_in_it():
    page = box(72, 100, 400, 130) + rule(130, 100, 130, 130) + words(78, 112, "Give the bell code and wait")
    assert cells(only_grid(written(page + words(300, 125, "Reply")))) == [["Give the bell code and wait", "Reply"]]


def test_rows_that_end_a_few_points_apart_make_no_extra_column():
    page = box(72, 100, 400, 130) + box(72, 130, 406, 160) + rule(200, 100, 200, 160)
    page += "".join(
        words(x, y, text) for x, y, text in [(78, 120, "a"), (206, 120, "b"), (78, 150, "c"), (206, 150, "d")]
    )
    assert cells(only_grid(written(page))) == [["a", "b"], ["c", "d"]]


def test_a_turned_tag_is_read_in_its_cell():
    grid = only_grid(typeset(f"#table(columns: (auto, 1fr))[#rotate(-90deg, reflow: true)[Item 4 \\ of 2024]][{LONG}]"))
    assert [(line.text, line.rotated) for line in grid.rows[0][0].elements] == [("Item 4", True), ("of 2024", True)]


def test_a_picture_in_a_cell_stays_in_it():
    grid = only_grid(typeset("#table(columns: 2)[Aspect][Meaning][#circle(radius: 15pt, fill: red)][Stop]"))
    assert [type(element) for element in grid.rows[1][0].elements] == [Picture]


def test_indents_in_a_cell_count_from_its_border():
    grid = only_grid(typeset("#table(columns: (1fr, 1fr), inset: 6pt)[old][new]"))
    assert [cell.elements[0].indent for cell in grid.rows[0]] == pytest.approx([6, 6], abs=0.5)
