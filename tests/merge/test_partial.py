from support.books import amend, delete, edition, insert, renumber, reword, rule, slip, table, text
from support.merging import accepting, merged, outcomes, outline, provision

from slipbook.merge import replay
from slipbook.model import Doubt

SCANNED = (Doubt("ocr", "Read from a scan."),)


def posted(*papers):
    return replay("rules", None, papers, [])


def test_the_base_is_what_the_slips_quote_in_address_order():
    history = posted(
        slip(1, amend("SR 10.02.1", "Ten.", "Ten more."), amend("Appendix II 4", "Four.", "Four more.")),
        slip(2, amend("SR 9.06.1", "Nine.", "Nine more."), amend("GR 9.06(2)", None, "Given anew.")),
    )
    assert all(version.book.partial for version in history.versions)
    assert outline(history, "base") == ["SR 9.06.1", "SR 10.02.1", "Appendix II 4"]
    assert outline(history) == ["GR 9.06(2)", "SR 9.06.1", "SR 10.02.1", "Appendix II 4"]
    assert [text(history, "SR 9.06.1", version) for version in ("base", "1", "2")] == ["Nine.", "Nine.", "Nine more."]


def test_later_slips_are_checked_against_earlier_ones():
    first = slip(1, amend("3.1", None, "Wait five minutes."))
    assert text(posted(first, slip(2, amend("3.1", "Wait five minutes.", "Go."))), "3.1") == "Go."
    assert outcomes(posted(first, slip(2, amend("3.1", "Wait six minutes.", "Go.")))) == ["applied", "misquote"]


def test_a_later_slip_may_give_the_parent_or_a_sibling():
    old = ["Carry:", rule("(a)", "a flag;"), rule("(b)", "a torch.")]
    new = ["Bring:", rule("(a)", "two flags;"), rule("(b)", "a torch.")]
    history = posted(
        slip(1, amend("GR 3.01(b)", "a lamp.", "a torch."), insert("SR 3.01.1", "Check them.")),
        slip(2, amend("GR 3.01", old, new)),
        slip(3, insert("GR 3.01(c)", "a key.")),
    )
    assert outcomes(history) == ["applied"] * 4
    assert outline(history) == ["GR 3.01", "GR 3.01(a)", "GR 3.01(b)", "GR 3.01(c)", "SR 3.01.1"]
    assert provision(history, "GR 3.01(b)").uid == provision(history, "GR 3.01(b)", "base").uid


def test_what_was_never_seen_can_still_be_deleted_or_moved():
    history = merged(None, delete("4.1"), renumber("4.2", "4.5"), amend("4.3", "Old.", "New.", to="4.2"))
    assert (outcomes(history), outline(history)) == (["applied"] * 3, ["4.1 -", "4.2"])


def test_a_number_that_unseen_wording_takes_is_not_shown_as_deleted():
    assert outline(merged(None, delete("4.1", "Old."), delete("4.3"), renumber("4.2", "4.1"))) == ["4.3 -"]


def test_words_cannot_be_changed_in_what_is_not_held():
    assert outcomes(merged(None, reword("4.1", "red", "green"))) == ["not_found"]


def test_another_sentence_of_a_provision_is_proposed_beside_the_one_held():
    history = posted(slip(1, amend("3.1", "Wait.", "Halt.")), slip(2, amend("3.1", "Then ring up.", "Then write.")))
    assert text(accepting(history, None, "2/1"), "3.1") == "Halt.\nThen write."


def test_gaps_in_a_quote_stay_gaps():
    assert text(merged(None, amend("3.1", "… wait five minutes …", "… wait an hour …")), "3.1") == "… wait an hour …"


def test_scanned_wording_stays_out_until_it_is_accepted():
    history = merged(None, amend("3.1", "Lead in.", "Lead on."), amend("3.1(a)", "Old.", "New."), doubts=SCANNED)
    assert (outcomes(history), outline(history)) == (["ocr", "ocr"], [])
    settled = accepting(history, None, "1/1", "1/2")
    assert (text(settled, "3.1", "base"), text(settled, "3.1")) == ("Lead in.\n(a) Old.", "Lead on.\n(a) New.")


def test_a_row_is_held_alone_and_a_blank_cell_waits():
    old = table("No | Delay", "2 | 45")
    assert text(merged(None, amend("6.1 Table 1 row 2", old, table("No | Delay", "2 | 50"))), "6.1") == "No Delay\n2 50"
    assert outcomes(merged(None, amend("6.1 Table 1 row 2", old, table("No | Delay", "2 | ")))) == ["blank_cell"]


def test_the_edition_completes_the_book_and_decisions_hold():
    history = accepting(merged(None, amend("3.1", "Wait.", "Halt."), doubts=SCANNED), None, "1/1")
    whole = replay("rules", edition(rule("3.1", "Wait."), rule("3.2", "Go.")), history.papers, history.decisions)
    assert (outcomes(whole), outline(whole), whole.at().book.partial) == (["applied"], ["3.1", "3.2"], False)
