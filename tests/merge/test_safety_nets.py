"""What holds a delta that was read without doubt, and whose target is there."""

from msgspec.structs import replace
from support.books import accept, amend, delete, edition, reject, reword, rule, slip, text

from slipbook.merge import replay

LONG = (
    "The porter shall light every lamp at dusk. Where a lamp fails, the Station Master shall send another "
    "without delay and warn each driver. The failure shall be written in the diary."
)
BOOK = edition(rule("GR 1.01", LONG), rule("GR 1.02", "Bells ring."))
ONE_ITEM = {"item": "1", "instruction": "GR 1.02 is deleted, and in GR 1.01 for dawn read noon."}
HALVES = [slip(1, delete("GR 1.02", **ONE_ITEM), replace(reword("GR 1.01", "dawn", "noon"), **ONE_ITEM))]


def codes(history):
    return [[doubt.code for doubt in entry.doubts] for entry in history.entries]


def replaced_by(new):
    return [slip(1, amend("GR 1.01", None, new))]


def test_unquoted_wording_like_one_sentence_is_proposed_for_that_sentence():
    papers = replaced_by("The failure shall be written in the register.")
    held = replay("b", BOOK, papers, [])
    assert codes(held) == [["extent"]]
    assert text(replay("b", BOOK, papers, [accept(held, "1/1")]), "GR 1.01") == LONG.replace("diary", "register")


def test_unquoted_wording_that_is_far_shorter_waits():
    assert codes(replay("b", BOOK, replaced_by("Lamps are electric."), [])) == [["extent"]]


def test_unquoted_wording_on_another_subject_waits():
    new = "Wagons standing upon steep gradients shall have their brakes pinned down firmly."
    assert codes(replay("b", BOOK, replaced_by(new), [])) == [["extent"]]


def test_an_unquoted_rewording_is_applied():
    new = "Lamps shall burn from dusk. The Station Master shall replace a failed lamp and record the failure."
    assert text(replay("b", BOOK, replaced_by(new), []), "GR 1.01") == new


def test_half_of_an_instruction_waits_for_the_other_half():
    assert codes(replay("b", BOOK, HALVES, [])) == [["depends"], ["not_found"]]


def test_a_decision_on_either_half_frees_the_sound_one():
    held = replay("b", BOOK, HALVES, [])
    for decision in (accept(held, "1/1.1"), reject(held, "1/1.2")):
        assert replay("b", BOOK, HALVES, [decision]).entries[0].state == "applied"
