from support.slip_pages import FOOT, HEAD, line, papers_in, slip_of, told

from slipbook.extract.pages import Picture


def slip(letter, pages):
    (paper,) = papers_in(f"{HEAD}{letter}{FOOT}\n{pages}".replace("\n", "\n\n"))
    return paper


def test_replacement_pages_after_the_items_only_repeat_them():
    paper = slip(
        "1. GR 2.02 is revised as under:\nBells toll.", "Replacement page no. 9\n2.02 Bells toll.\n2.03 Deleted."
    )
    assert (told(paper), paper.unread) == (["1 replace GR 2.02 = Bells toll."], ())


def test_a_lone_replacement_page_is_the_amendment():
    paper = slip("The enclosed page shall replace page 9.", "Replacement page no. 9\nGR 2.02 Bells toll.")
    assert told(paper) == ["replace GR 2.02 = Bells toll."]


def test_lone_pages_do_not_say_which_of_their_rules_changed():
    paper = slip("Pages are enclosed.", "Replacement page no. 9\nat dusk.\nGR 2.02 Bells toll.\nGR 2.03 Flags wave.")
    assert told(paper) == ["replace GR 2.02 = Bells toll. ?action", "replace GR 2.03 = Flags wave. ?action"]
    assert [passage.text for passage in paper.unread] == ["at dusk."]


def test_an_enclosed_appendix_replaces_the_books():
    paper = slip("The slip on sidings is enclosed.", "APPENDIX IV\nSIDINGS\n1. Gates are locked.")
    assert told(paper) == ["replace Appendix IV = SIDINGS 1. Gates are locked. ?action"]


def test_an_item_can_point_to_its_enclosure():
    paper = slip("1. New Appendix G is added as per Annexure enclosed.", "Annexure\nAPPENDIX G\nTrolleys are light.")
    assert told(paper) == ["1 insert Appendix G = Trolleys are light."]


def test_pages_that_no_item_refers_to_are_unread():
    paper = slip("1. GR 2.02 is deleted.", "APPENDIX IV\n1. Gates shall be locked.")
    assert "Gates shall be locked" in paper.unread[0].text


def test_a_picture_of_a_form_is_wording():
    order = line("Item No : 6. T/C 912 is replaced with new format.")
    (delta,) = slip_of([order], [Picture("digest", 2, width=400, height=600)]).deltas
    assert (str(delta.target), [figure.image for figure in delta.new.figures]) == ("Form T/C 912", ["digest"])


def test_a_note_beside_the_picture_of_a_form_is_doubted():
    lines = [line("T/C 912 is replaced with new format."), line("Note: Divisions are to print it.")]
    (delta,) = slip_of(lines, [Picture("digest", 2, width=400, height=600)]).deltas
    assert [doubt.code for doubt in delta.doubts] == ["extent"]
