import pytest
from support.papers import slip, words

from slipbook import NotFoundError, State


def test_a_slip_not_yet_in_force_is_pending_and_shown_beside_the_text(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8 hours", "6 hours")[:-1] + " with effect from 01.01.2099."))
    assert [entry.state for entry in bells.status("bwm").entries] == [State.PENDING]
    shown = bells.show("bwm", "1.01")
    assert "8 hours" in shown.text
    assert [entry.id for entry in shown.unposted] == ["1/1"]
    assert bells.show("bwm", "1.02").unposted == ()
    assert "6 hours" in bells.show("bwm", "1.01", as_of="latest").text


def test_gaps_in_the_numbers_are_reported(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8", "6")), slip(tmp_path, 4, words("1.02", "3", "2")))
    assert bells.status("bwm").missing_slips == ("2", "3")


def test_the_log_follows_a_provision_through_its_renumbering(bells, tmp_path):
    first = slip(tmp_path, 1, "Para 1.03 is renumbered as Para 1.04.")
    bells.add("bwm", first, slip(tmp_path, 2, words("1.04", "cabin", "office")))
    log = [(revision.version.name, str(revision.provision.address)) for revision in bells.log("bwm", "1.04")]
    assert log == [("base", "1.03"), ("1", "1.04"), ("2", "1.04")]


def test_a_diff_keeps_to_the_address_asked(bells, tmp_path):
    bells.add("bwm", slip(tmp_path, 1, words("1.01", "8", "6"), words("1.02", "3", "2")))
    assert [str(difference.after.address) for difference in bells.diff("bwm", "1.02")] == ["1.02"]
    assert len(bells.diff("bwm")) == 2


@pytest.mark.parametrize(
    ("sought", "found"),
    [("bell shall", ["1.01", "1.02", "1.03"]), ("CRACK days", ["1.02"]), ("8", ["1.01"]), ("1.0", []), ("(", [])],
)
def test_search_finds_words_by_their_start_and_numbers_whole(bells, sought, found):
    assert [str(hit.provision.address) for hit in bells.search("bwm", sought)] == found


def test_an_unknown_book_or_version_says_what_there_is(bells):
    with pytest.raises(NotFoundError, match="it holds bwm"):
        bells.show("gsr")
    with pytest.raises(NotFoundError, match="no version '9'"):
        bells.show("bwm", as_of="9")
