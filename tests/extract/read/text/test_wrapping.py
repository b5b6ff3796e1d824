import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.readings import lines, read, table_text, tables, wording
from support.wrappers import WRAPPERS, cut_anywhere

from slipbook.extract.pages import doubts_of, lines_of

PROSE = """\
Slip No. 4 to the Gate Working Manual

Dated 03.02.2025

1. In para 4.2, the words "hand lamp" shall give way to the words "electric torch" with effect from 01.06.2025.

2. Para 4.3 is moved to the end of the second section of this chapter, where it will be known as Para 4.9.

3. The Gateman shall trim the lamp at noon. He shall light it before dusk, and look at it once in every 2 hours.

Chief Engineer
"""
ROWS = [
    ["Item", "Para", "Existing", "Amended"],
    [
        "1",
        "4.2",
        "The Gateman shall trim the lamp at noon and light it before dusk.",
        "The Keyman shall light the lamp.",
    ],
    ["2", "4.3", "The chain is hung across the road. It is locked at both of its ends.", "Deleted"],
    ["3", "4.4", "NIL", "A spare lamp shall be kept in the lodge. The Station Master shall see it once a month."],
]
TABLE = "\n".join(map("\t".join, ROWS))
WIDTHS = range(36, 112, 3)


def doubted(document):
    return [doubt.code for doubt in doubts_of(document.elements())]


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_prose_reads_the_same_at_every_width(wrapper):
    assert [width for width in WIDTHS if read(WRAPPERS[wrapper](PROSE, width)).pages != read(PROSE).pages] == []


def test_a_table_whose_blanks_were_kept_is_whole_at_every_width():
    for width in WIDTHS:
        document = read(WRAPPERS["keeping blanks"](f"{PROSE}\n{TABLE}\n", width))
        assert (table_text(document), doubted(document)) == (ROWS, []), width


@pytest.mark.parametrize("wrapper", ["keeping tabs", "expanding tabs"])
def test_a_table_that_may_have_lost_tabs_is_whole_or_in_doubt(wrapper):
    sure = [d for width in WIDTHS if not doubted(d := read(WRAPPERS[wrapper](f"{PROSE}\n{TABLE}\n", width)))]
    assert sure
    assert all(table_text(document) == ROWS for document in sure)


def test_a_tab_lost_at_a_break_is_proposed_and_only_its_row_is_in_doubt():
    text = "Item\tOld\tNew\n1\tThe gate is shut and locked at night.\n"
    text += "The gate is always shut and is locked by\nthe man.\n2\tNIL\tA bell rings."
    (grid,) = tables(read(WRAPPERS["keeping tabs"](PROSE, 40) + "\n" + text))
    assert [cell.text for cell in grid.rows[1]][2] == "The gate is always shut and is locked by the man."
    assert [bool(doubts_of(row[1].elements)) for row in grid.rows] == [False, True, False]


def test_rows_that_each_fill_their_last_line_are_parted_by_their_count():
    rows = [
        ["Existing para", "The gate is shut by the man at dusk."],
        ["Replaced as", "The gate is locked by the man at dusk."],
    ]
    assert table_text(read(WRAPPERS["keeping tabs"](PROSE + "\n" + "\n".join(map("\t".join, rows)), 50))) == rows


def test_a_cell_that_goes_on_below_its_row_is_kept_and_doubted():
    document = read(f"{PROSE}\nItem\tOld\tNew\n1\tNIL\tThe gate shall be shut and\nlocked at night.")
    assert table_text(document)[1][2] == "The gate shall be shut and locked at night."
    assert doubted(document) == ["wrapping"]


def test_a_label_whose_trailing_tab_was_trimmed_stays_in_its_table():
    assert table_text(read("Existing\tShut it.\nReplaced\nas\tLock it.")) == [
        ["Existing", "Shut it."],
        ["Replaced", ""],
        ["as", "Lock it."],
    ]


def test_tabs_saved_as_spaces_are_given_back():
    rows = [["No.", "Gate", "Delay in seconds"], ["1", "On a busy state road", "90"], ["2", "On a lane", "60"]]
    document = read("\n".join("\t".join(row).expandtabs() for row in rows))
    assert (table_text(document), doubted(document)) == (rows, [])


def test_columns_of_spaces_that_the_margin_cuts_are_in_doubt():
    table = "\n".join(f"{item:<5}{old:<70}{new}" for item, _, old, new in ROWS)
    assert doubted(read(WRAPPERS["keeping tabs"](f"{PROSE}\n{table}", 85))) == ["wrapping"]


def test_words_cut_at_the_margin_are_made_whole():
    assert wording(read(cut_anywhere(PROSE, 41))) == wording(read(PROSE))


def test_a_wrapped_heading_is_one_heading():
    heading = "Duties of the Gateman when the lamp fails during the night"
    document = read(WRAPPERS["keeping tabs"](f"## {heading}\n\n{PROSE}", 44))
    assert (lines(document)[0].text, lines(document)[0].heading) == (heading, 2)


def test_paragraphs_parted_by_blank_lines_are_not_taken_for_double_spaced_wrapping():
    paragraphs = ["Slip 4", "Para 4.2 of the manual gives way to the following rule", "4.2 Shut the gate.", "Sd/-"]
    assert wording(read("\n\n".join(paragraphs))) == paragraphs


def test_a_first_label_after_a_full_unfinished_line_is_in_doubt_where_clauses_stand_close():
    text = "(a) Shut the gate.\n(b) The gateman shall light the lamp when,\n(i) it is dark or (ii) it rains.\n"
    assert doubted(read(WRAPPERS["keeping tabs"](PROSE, 43) + "\n" + text)) == ["wrapping"]


PIECES = ["the gate ", "is shut", " at dusk. ", "Lamp ", "(a) ", "3.01 ", "90", "\t", "\t\t", "\n", "\n\n", "   ", "é"]


@given(
    st.lists(st.sampled_from(PIECES), max_size=90).map("".join),
    st.sampled_from([*WRAPPERS.values(), cut_anywhere]),
    st.integers(30, 60),
)
def test_no_word_is_lost_however_a_text_is_wrapped(text, wrapper, width):
    document = read(wrapper(f"Gates\n{text}", width))
    kept = "".join(line.text for line in lines_of(document.elements()))
    assert sorted("".join(kept.split())) == sorted("".join(f"Gates{text}".split()))


def test_lines_that_all_reach_the_margin_by_chance_keep_their_words_apart():
    places = ["road", "lane", "path", "ford", "yard", "mill", "farm"]
    text = "".join(f"the gate at the {place} is shut at dusk and so is\n" for place in places) + "the last."
    assert wording(read(text)) == [text.replace("\n", " ")]


def test_a_cell_cut_before_a_figure_is_not_taken_for_a_row():
    rows = [
        ROWS[0],
        ["1", "4.2", "The gate shall stay shut for at least 90 seconds.", "It shall stay shut for 2 minutes."],
    ]
    assert table_text(read(WRAPPERS["keeping tabs"]("\n".join(map("\t".join, rows)), 44))) == rows


def test_a_sentence_between_two_rows_is_kept_with_the_upper_and_doubted():
    document = read(f"{PROSE}\nItem\tOld\tNew\n1\tNIL\tShut the gate.\nThen lock it.\n2\tNIL\tLight the lamp.")
    assert (table_text(document)[1][2], doubted(document)) == ("Shut the gate. Then lock it.", ["wrapping"])


def test_a_year_after_a_dash_goes_on_with_its_title():
    title = "Sub: Slip No. 4 to the Gate Working Manual of the Example Railway – 2020."
    assert wording(read(WRAPPERS["keeping tabs"](f"{title}\n\n{PROSE}", 70)))[0] == title


def test_a_full_line_keeps_markdowns_own_break():
    text = f"Slip No. 4 to the Gate Working Manual of  \nExample Railway\n\n{PROSE}"
    assert wording(read(WRAPPERS["keeping blanks"](text, 44))) == wording(read(text))


def test_a_clause_that_ends_at_a_cutting_margin_is_not_run_into_the_next():
    text = f"{PROSE}\n- (a) shut the gate and lock the gate; or\n- (b) light the lamp."
    assert wording(read(cut_anywhere(text, 41))) == wording(read(text))


@pytest.mark.parametrize("wrapper", ["keeping blanks", "keeping tabs"])
def test_a_line_lengthened_after_the_wrapping_does_not_move_the_margin(wrapper):
    wrapped = WRAPPERS[wrapper](f"{PROSE}\n{PROSE}\n{TABLE}", 48).replace("In para 4.2", "In the whole of para 4.2", 1)
    assert read(wrapped).pages == read(f"{PROSE}\n{PROSE}\n{TABLE}".replace("In para", "In the whole of para", 1)).pages


def test_wrapped_lines_whose_spaces_became_non_breaking_keep_their_words_apart():
    assert wording(read(WRAPPERS["keeping tabs"](PROSE, 48).replace(" ", "\xa0"))) == wording(read(PROSE))


def test_last_cells_that_all_went_below_their_rows_with_the_gap_are_in_doubt():
    rows = ["1       4.2     Shut it.", "Lock it.", "2       4.3     Light it.", "Trim it."]
    assert doubted(read("\n".join(["No. Para        Old     New", *rows]))) == ["wrapping"]
