import pytest
from support.books import edition, reword, rule, table, text
from support.merging import merged, outcomes

from slipbook.model import Side

RULES = edition(
    rule(
        "GR 2.01",
        "The Guard shall wait 10 minutes. The Guard may then walk 110 metres (by day).",
        rule("Proviso", "Provided the line is clear."),
        rule("Proviso 2", "Provided further the line is lit."),
        rule("SR 2.01.1", "The Guard shall note the time."),
        heading="Duties of Guard.—",
    ),
    rule("GR 2.02", table("No | Day | Night", "1 | 15 | 15")),
)


@pytest.mark.parametrize(
    ("fields", "result"),
    [
        ({"old": "10", "new": "twenty"}, "wait twenty minutes. The Guard may then walk 110 metres"),
        ({"old": "then"}, "The Guard may walk 110"),
        ({"old": "(by day)"}, "110 metres.\n"),
        ({"new": "at least", "anchor": "wait"}, "wait at least 10 minutes"),
        ({"new": "full", "anchor": "minutes", "side": Side.BEFORE}, "10 full minutes."),
        ({"new": ", or less,", "anchor": "metres"}, "metres, or less, (by day)"),
        ({"new": "He shall run.", "side": Side.END, "locator": "first sentence"}, "minutes. He shall run. The Guard"),
        ({"new": "and dry", "side": Side.END}, "line is lit and dry."),
        ({"old": "Guard", "new": "Porter", "locator": "last sentence"}, "Guard shall wait 10 minutes. The Porter"),
        ({"old": "Guard", "new": "Porter", "locator": "heading"}, "Duties of Porter.—\nThe Guard"),
        ({"old": "line", "new": "road", "locator": "second proviso"}, "line is clear.\nProvided further the road"),
        ({"old": "Guard", "new": "Porter", "anchor": "may", "side": Side.BEFORE}, "minutes. The Porter may"),
    ],
)
def test_words_change_just_where_the_slip_says(fields, result):
    assert result in text(merged(RULES, reword("GR 2.01", **fields)), "GR 2.01")


def test_a_column_narrows_the_search():
    assert text(merged(RULES, reword("GR 2.02", "15", "8", locator="column Night")), "GR 2.02").endswith("1 15 8")
    assert text(merged(RULES, reword("GR 2.02 row 1", "15", "8", locator="column B")), "GR 2.02").endswith("1 8 15")


def test_a_cell_named_by_row_and_column_is_replaced_whole():
    assert (
        text(merged(RULES, reword("GR 2.02 row 1", new="8", locator="column 3")), "GR 2.02") == "No Day Night\n1 15 8"
    )


def test_wherever_they_occur_spares_the_srs_unless_the_whole_book_is_meant():
    history = merged(RULES, reword("GR 2.01", "Guard", "Train Manager", everywhere=True))
    assert ("Guard" in text(history, "GR 2.01"), "Guard" in text(history, "SR 2.01.1")) == (False, True)
    history = merged(RULES, reword(None, "Guard", "Train Manager", everywhere=True))
    assert text(history, "SR 2.01.1") == "The Train Manager shall note the time."


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"old": "Guard", "new": "Porter"}, "ambiguous"),
        ({"old": "Driver", "new": "Pilot"}, "not_found"),
        ({"old": "10", "new": "5", "locator": "third limb"}, "extent"),
        ({"old": "wait", "new": "shall wait"}, "already"),
        ({"new": "then", "anchor": "may"}, "already"),
    ],
)
def test_words_that_cannot_be_placed_for_sure_wait(fields, code):
    assert outcomes(merged(RULES, reword("GR 2.01", **fields))) == [code]
