import re

import pytest
from support.rulebooks import compiled, listing, rule

from slipbook.tables.logic import logic_text


def logic(provision):
    """The one row's logic, with each fact as its words in square brackets."""
    (row,) = (row for row in compiled("permissions", provision).rows if row.address == "1.1")
    return re.sub(
        r"\w+", lambda name: f"[{row.facts[name[0]]}]" if name[0] in row.facts else name[0], logic_text(row.when)
    )


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The gate shall not be opened unless the bell has stopped.", "[the bell has stopped]"),
        ("No van shall be moved until it is empty and is sealed.", "[it is empty] and [it is sealed]"),
        ("A van shall not be moved unless the Guard or the porter is present.", "[the Guard or the porter is present]"),
        (
            "It shall not be lit unless the pit is dry, and unless a man is posted.",
            "[the pit is dry] and [a man is posted]",
        ),
        ("It shall not be lit except under a written order or in a flood.", "[under a written order] or [in a flood]"),
        (
            "It shall not be lit until the van has left, unless the pit is dry.",
            "[the van has left] or [the pit is dry]",
        ),
        ("Except in a flood, no van shall leave unless it is sealed.", "[in a flood] or [it is sealed]"),
        ("The crane shall not, except in a flood, be used at night.", "[in a flood]"),
        (
            "The crane may be used only when the wire is dead or the jib is tied.",
            "[the wire is dead] or [the jib is tied]",
        ),
        ("Only after locking the gate the porter shall leave.", "[after locking the gate]"),
        ("The crane shall not be used without a permit.", "[a permit]"),
        ("Before leaving, the Guard shall ensure that the van is sealed.", "[the van is sealed]"),
        ("It shall not be lit until the pit is dry; and the porter who lights it shall stay.", "[the pit is dry]"),
        ("It shall not run until it is mended and if it cannot be mended, it shall be cut off.", "[it is mended]"),
        (
            "It shall not be lit unless the pit is dry and, except in a flood, unless a man is posted.",
            "[the pit is dry] and ([in a flood] or [a man is posted])",
        ),
        (
            "It shall not leave unless he has (a) a token, or (b) a ticket.",
            "[he has a token] or [he has a ticket]",
        ),
    ],
)
def test_a_sentence_gives_its_logic(sentence, expected):
    assert logic(rule("1.1", sentence)) == expected


@pytest.mark.parametrize(
    ("lead", "items", "expected"),
    [
        (
            "It shall not run unless-",
            ("A is set;", "B is set; and", "C is set."),
            "[A is set] and [B is set] and [C is set]",
        ),
        (
            "It shall not run unless-",
            ("A is set,", "B is set, or", "C is set."),
            "[A is set] or [B is set] or [C is set]",
        ),
        ("It may run only in the following cases:", ("in fog;", "in rain."), "[in fog] or [in rain]"),
        ("It shall not run-", ("unless A is set; and", "until B is set."), "[A is set] and [B is set]"),
        (
            "It shall not run unless A is set, and-",
            ("B is set, or", "C is set."),
            "[A is set] and ([B is set] or [C is set])",
        ),
        (
            "Before it runs, he shall satisfy himself by eye -",
            ("that A is set, and", "that B is set."),
            "[A is set] and [B is set]",
        ),
        (
            "It shall not run unless-",
            ("A is set, or", "B is set; and", "C is set."),
            "([A is set] or [B is set]) and [C is set]",
        ),
    ],
)
def test_a_list_is_joined_by_its_own_words(lead, items, expected):
    assert logic(listing(lead, *items)) == expected


def test_an_inner_list_keeps_its_stem_and_its_own_joiner():
    inner = rule(
        "1.1(b)", "the road is empty -", rule("1.1(b)(i)", "to the hut, or"), rule("1.1(b)(ii)", "to the gate.")
    )
    found = logic(rule("1.1", "It shall not run unless-", rule("1.1(a)", "the bell is rung; and"), inner))
    assert found == "[the bell is rung] and ([the road is empty to the hut] or [the road is empty to the gate])"


def test_the_act_and_scope_are_set_apart_and_the_facts_named_from_their_words():
    sentence = "At a hill station on a double line, no van shall be moved unless the brake is kept 'on'."
    (row,) = compiled("permissions", rule("1.1", sentence)).rows
    assert (row.act, row.when) == ("the van may be moved", "brake_kept_on")
    assert logic_text(row.scope) == "double_line and hill_station"


def test_a_lead_in_gives_its_scope_to_each_clause():
    (row,) = compiled("permissions", listing("On single line-", "a van shall not leave unless it is sealed.")).rows
    assert (row.address, row.scope) == ("1.1(a)", "single_line")


def test_an_exception_to_a_duty_is_leave_not_to_do_it():
    (row,) = compiled("permissions", rule("1.1", "The porter shall stay at the gate except in a flood.")).rows
    assert (row.act, row.facts[row.when]) == ("The porter need not stay at the gate", "in a flood")


def test_a_row_says_when_a_proviso_follows():
    provision = rule("1.1", "It shall not run unless it is sealed:", rule("1.1 Proviso", "Provided that a van may."))
    assert "proviso" in compiled("permissions", provision).rows[0].note


@pytest.mark.parametrize(
    ("provision", "reason"),
    [
        (rule("1.1", "It shall not run until A is set and B is set or C is set."), "mixes 'and' with 'or'"),
        (listing("It shall not run unless-", "A is set; and", "B is set; or", "C is set."), "mixes 'and' with 'or'"),
        (listing("It shall not run unless-", "A is set; or", "B is set; and", "C is set."), "mixes 'and' with 'or'"),
        (listing("It shall not run except-", "in fog;", "with a pilot."), "neither 'and' nor 'or'"),
        (rule("1.1", "It shall not run without a lamp or without a flag."), "a second 'without'"),
        (rule("1.1", "It may run subject to the following conditions:"), "no list follows"),
    ],
)
def test_wording_that_reads_two_ways_is_not_compiled(provision, reason):
    reading = compiled("permissions", provision)
    assert reading.rows == ()
    assert reason in reading.remarks[0].message


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The crane shall not be used without a permit, except in a flood.", "[a permit] or [in a flood]"),
        ("Until the pit is dry, no lamp shall be lit.", "[the pit is dry]"),
        ("Without a permit, the crane shall not be used.", "[a permit]"),
        ("Riding on the crane is prohibited except in a flood.", "[in a flood]"),
        ("The van may be pushed, but not unless the pit is covered.", "[the pit is covered]"),
        ("He shall ring, after which no van shall leave until the gate is shut.", "[the gate is shut]"),
        ("No one shall do work by which a road may be blocked without a permit.", "[a permit]"),
        (
            "It shall not be lit without leave of the foreman, who shall stay until it is out.",
            "[leave of the foreman]",
        ),
        ("It shall not run until help comes, provided that if it is light, it may be pushed.", "[help comes]"),
        (
            "It shall not be lit unless the pit is dry, the gate is shut and a man is posted.",
            "[the pit is dry] and [the gate is shut] and [a man is posted]",
        ),
        (
            "It shall not be lit unless he sees that the pit is dry, or that a man is posted.",
            "[he sees that the pit is dry] or [he sees that a man is posted]",
        ),
        (
            "It shall not be lit except when the pit is dry or when a man is posted.",
            "[when the pit is dry] or [when a man is posted]",
        ),
        (
            "It shall not be lit except in a flood and then only if a man is posted.",
            "[in a flood] and [then only if a man is posted]",
        ),
    ],
)
def test_a_condition_is_told_from_the_words_around_it(sentence, expected):
    assert logic(rule("1.1", sentence)) == expected


def test_a_stray_full_stop_after_the_dash_does_not_cut_off_the_list():
    provision = listing("It shall not be lit unless –.", "the pit is dry; and", "a man is posted.")
    assert logic(provision) == "[the pit is dry] and [a man is posted]"


def test_paragraphs_that_define_classes_are_rules_of_their_own():
    provision = rule(
        "1.1", "Red yards – where vans may not enter unless the gate is shut;", "Blue yards – where vans enter."
    )
    assert logic(provision) == "[the gate is shut]"
