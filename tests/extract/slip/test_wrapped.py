"""A hard-wrapped slip gives the same deltas, or names the wrapping."""

import pytest
from support.readings import read
from support.wrappers import WRAPPERS

from slipbook.extract.slip import read_papers

HEAD = "EXAMPLE RAILWAY\nDate: 03.02.2025\nSub: Amendment Slip No. 4 to G&SR 2022\n"


def deltas(text):
    return [delta for paper in read_papers(read(text)) for delta in paper.deltas]


def gist(delta):
    return delta.action, delta.target, delta.old and delta.old.text, delta.new and delta.new.text, delta.doubts


def codes(delta):
    return [doubt.code for doubt in delta.doubts]


@pytest.mark.parametrize("wrapper", WRAPPERS)
@pytest.mark.parametrize("name", ["irsem2021_slip5.txt", "secr_gsr2013_ac18.txt", "sr_bwm_memo_01_2024.txt"])
def test_a_real_slip_gives_the_same_deltas_or_names_the_wrapping(documents, name, wrapper):
    text = (documents / "slips" / name).read_text(encoding="utf-8")
    whole = deltas(text)
    for width in (60, 72, 80, 100):
        for delta, wanted in zip(deltas(WRAPPERS[wrapper](text, width)), whole, strict=True):
            lossy = wrapper != "keeping blanks" and delta.target == wanted.target
            assert gist(delta) == gist(wanted) or (lossy and "wrapping" in codes(delta)), (width, delta.target)


def test_the_tail_of_a_wrapped_cell_is_kept():
    table = "Item\tSR No.\tExisting\tAmended\n"
    table += "1\t3.01.2\tA flag is shown.\tA flag and a lamp shall be shown to the Loco Pilot."
    (delta,) = deltas(WRAPPERS["keeping tabs"](HEAD.replace("\n", "\n\n") + table, 64))
    assert (delta.new_text, delta.doubts) == ("A flag and a lamp shall be shown to the Loco Pilot.", ())


def test_a_remark_that_a_full_line_may_have_joined_to_the_wording_names_the_wrapping():
    rule = "The Guard shall lay two wedges under the wheels of the lowest wagon and chain it to the rail."
    text = f"{HEAD}1. SR 4.02.1 is revised as under:\n{rule}\n"
    text += "Depots will draw their wedges from the stores in the course of next month."
    (delta,) = deltas(WRAPPERS["keeping tabs"](text, 48))
    assert codes(delta) == ["wrapping"]


def test_an_instruction_that_goes_on_after_the_new_words_on_the_next_line_is_held():
    (delta,) = deltas(f'{HEAD}1. In SR 2.01.1 the word "flag" is replaced by:\n"lamp" in the heading only.')
    assert codes(delta) == ["extent"]
