import textwrap

import pytest
from support.readings import lines, pictures, read, styled, table_text, tables, wording

SLIP = """\
**Amendment Slip No. 7 to the Gate Working Manual of the Example Railway, in its second edition**

1. Existing para 4.2 is revised as under:-

- (a) The Gateman shall close the gate and lock it before he gives his number to the station. He then shows a red lamp.
- (b) When the lamp fails, he shall tell the Station Master at once and **stand by the gate with a hand lamp**.

| Step | Gateman | Station |
|---|---|---|
| 1 | Closes the gate, locks it and gives his number to the station in rear | |
| 2 | | Repeats the number and writes it in the register with the time of day |

Please tell all the staff who work at the gates and take their signatures in the register kept for it.
"""


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("- (a) the gate", "(a) the gate"),
        ("- iv. the gate", "iv. the gate"),
        ("* the gate", "• the gate"),
        (r"4\. a \*star\* and a \| bar", "4. a *star* and a | bar"),
        ("2^{nd} floor, 10 mm^{2}, 10<sup>3</sup>", "2nd floor, 10 mm², 10³"),
        ("see [rule 4](#r4) and [Page-17](a)", "see rule 4 and [Page-17](a)"),
        ("Time ____ hours, *Up or Down, 2 * 3", "Time ____ hours, *Up or Down, 2 * 3"),
        ("S&amp;T and G&SR", "S&T and G&SR"),
        ("> 200 metres", "> 200 metres"),
        ("* * *", "* * *"),
        ("(a)\tthe gate", "(a) the gate"),
    ],
)
def test_marks_go_and_wording_stays(typed, plain):
    assert wording(read(typed)) == [plain]


def test_bold_and_strike_are_styles_even_over_a_line_break():
    document = read("**Gates and\nlamps-**Close ~~after dusk~~ *always*")
    assert wording(document) == ["Gates and", "lamps-Close after dusk always"]
    assert [styled(document, style) for style in ("bold", "struck", "italic")] == [
        "Gates and lamps-",
        "after dusk",
        "always",
    ]


def test_headings_indents_and_pictures_are_kept():
    document = read("## Gates ##\n\nLamps\n=====\n    (a) one\n![lamp](lamp.png)")
    assert [(line.text, line.heading, line.indent) for line in lines(document)] == [
        ("Gates", 2, 0),
        ("Lamps", 1, 0),
        ("(a) one", 0, 24),
    ]
    assert [picture.image for picture in pictures(document)] == [""]


def test_a_form_feed_begins_a_page():
    assert [(line.page, line.text) for line in lines(read("one\n\ftwo\n\f"))] == [(1, "one"), (2, "two")]


@pytest.mark.parametrize("width", [45, 60, 72, 80])
@pytest.mark.parametrize("spacing", ["\n", "\n\n"])
def test_wrapped_and_double_spaced_copies_read_the_same(width, spacing):
    wrapped = "\n".join(textwrap.fill(line, width) for line in SLIP.splitlines())
    assert read(wrapped.replace("\n", spacing)).pages == read(SLIP).pages


@pytest.mark.parametrize("start", ["(b) of the rule", "S.R.4.65.10. Failures", "Note: lamps"])
def test_a_wrapped_line_that_may_start_a_provision_is_left_for_the_book_to_judge(start):
    full = "the gate is closed and locked by the man who is\n"
    assert [(line.text, line.opens) for line in lines(read(full * 3 + start))][1:] == [(start, None)]


def test_a_wrapped_cross_reference_is_joined_where_the_sentence_cannot_have_ended():
    full = "the gate is closed and locked as is laid down in\n"
    assert len(wording(read(full * 3 + "Para 3.06 of this manual."))) == 1


def test_a_running_head_is_not_joined_to_the_text():
    full = "the gate is closed and locked by the man who is\n"
    head = "Gate Working Manual of the Example Railway 2020"
    assert head in wording(read(f"{full * 5}\f{head}\n{full * 5}"))


def test_a_pipe_table_keeps_empty_cells_and_short_rows_in_position():
    document = read("| No. | X | Y |\n|--|---|---|\n| 1 | | a<br>b |\n| 2 | c \\| d |")
    assert table_text(document) == [["No.", "X", "Y"], ["1", "", "a b"], ["2", "c | d", ""]]
    assert tables(document)[0].header_rows == 1


def test_a_tab_table_keeps_empty_cells_and_short_rows_in_position():
    document = read("No.\tDelay\tRemark\t\t\n\t60\n11\t\tAt once\n(a)\tThe next clause.")
    assert table_text(document) == [["No.", "Delay", "Remark"], ["", "60", ""], ["11", "", "At once"]]
    assert wording(document) == ["(a) The next clause."]


def test_a_blank_line_ends_a_table():
    assert [len(grid.rows) for grid in tables(read("a\tb\nc\td\n\ne\tf\ng\th"))] == [2, 2]


@pytest.mark.parametrize(
    "text",
    [
        "4.1\tGates\n(a)\tClose it.\n(b)\t(i)\tLock it.\n\tThen wait.\nNote:\tBy day.",
        "(a)   Close it.\n(b)   Lock it.\n(c)   Wait.",
        "Form A | B is used.",
    ],
)
def test_labels_set_off_by_tabs_or_spaces_make_no_table(text):
    assert not tables(read(text))


def test_columns_lined_up_with_spaces_are_a_table_whose_cells_wrap():
    text = "Item   Existing         Amended\n1      Lit at dusk      Lit at all\n       only             hours\n"
    assert table_text(read(text + "2      NIL              Sealed")) == [
        ["Item", "Existing", "Amended"],
        ["1", "Lit at dusk only", "Lit at all hours"],
        ["2", "NIL", "Sealed"],
    ]


def test_a_boxed_table_has_a_row_between_each_pair_of_rules():
    rule = "+-----+-----+\n"
    assert table_text(read(f"{rule}| a | b |\n| c | |\n{rule}| d | e |\n{rule}")) == [["a c", "b"], ["d", "e"]]


def test_a_page_number_between_dashes_is_no_bullet():
    assert [line.text.strip() for line in lines(read("Bells ring.\n\n   - 22 -\n"))] == ["Bells ring.", "- 22 -"]


def test_a_bare_paragraph_number_is_not_joined_to_wrapped_text():
    wrapped = textwrap.fill("The lamp shall be trimmed and lit before dusk by the gateman on duty, " * 6, 70)
    assert "1202 Fires on trains:" in [
        line.text for line in lines(read(f"{wrapped} as he has been\n1202 Fires on trains:\n"))
    ]


@pytest.mark.parametrize("width", [60, 72, 80])
def test_the_wrapped_rows_of_a_tab_table_are_put_together_again(width):
    cell = "The gateman shall trim and light the lamp before dusk, and shall look at it again {} in the night."
    text = f"{SLIP}\nExisting\t{cell.format('once')}\nReplaced as\t{cell.format('twice')}\n"
    wrapped = "\n".join(
        textwrap.fill(line, width, expand_tabs=False, replace_whitespace=False) for line in text.splitlines()
    )
    assert read(wrapped).pages == read(text).pages
