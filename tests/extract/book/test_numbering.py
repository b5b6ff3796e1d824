import pytest
from support.printed import addresses, at, grid, printed, typed

from slipbook.extract.book import read_edition
from slipbook.extract.pages import Line, Run
from slipbook.model import parse_address

GENERAL = "CHAPTER I\nLAMPS\n1.01. Lighting.— Lamps shall be lit.\nS.R.1.01.1. The porter lights them.\n"
LATE = GENERAL.replace("CHAPTER I", "CHAPTER IX").replace("1.01", "9.12")


def provisions(*parts):
    return read_edition([typed(*parts)]).book.provisions


def in_print(*pages):
    return read_edition([printed(*pages)]).book.provisions


def test_rules_numbered_in_thousands():
    book = provisions(
        "CHAPTER 1\nYARDS\n1001. A yard shall be lit.\n1002. It shall be swept.\nCHAPTER 2\nSHEDS\n"
        "2001. A shed shall be locked.\nCHAPTER 10\nCHARTS\n10001. Charts shall be drawn."
    )
    assert addresses(book) == ["Chapter 1", "1001", "1002", "Chapter 2", "2001", "Chapter 10", "10001"]


def test_a_tenth_chapter_alone_is_numbered_in_hundreds():
    book = provisions("CHAPTER X\nYARDS\n1001. A yard shall be lit.\n1002. It shall be swept.")
    assert addresses(book) == ["Chapter X", "1001", "1002"]


def test_paragraphs_that_count_again_in_each_chapter_are_addressed_by_chapter():
    rules = (
        "1. The yard shall be lit at dusk.\n2. The yard shall be swept at dawn.\n2.1 Litter shall be burnt in a pit.\n"
    )
    book = provisions(f"CHAPTER I\nYARDS\n{rules}CHAPTER II\nSHEDS\n{rules}")
    assert addresses(book) == [f"Chapter {c}{n}" for c in ("I", "II") for n in ("", " 1", " 2", " 2.1")]
    assert parse_address("Para 2 of Chapter II") == at(book, "Chapter II 2").address


def test_the_only_rule_of_a_chapter_may_bear_the_bare_chapter_number():
    book = provisions(
        "CHAPTER I\nBELLS\n1.1 Bells shall be rung.\n1.2 Beats shall be even.\nCHAPTER II\nORDERS\n2. Orders\n"
        "a) They shall be written.\nCHAPTER III\nKEYS\n3.1 Keys shall be kept."
    )
    assert addresses(book)[3:7] == ["Chapter II", "2", "2(a)", "Chapter III"]


@pytest.mark.parametrize("number", ["S.R.-1.01.2", "SR: 1.01.2", "USR 1.01.2", "Subsidiary Rule 1.01.2"])
def test_other_spellings_of_the_subsidiary_prefix(number):
    assert at(provisions(f"{GENERAL}{number} The guard puts them out."), "SR 1.01.2").text == "The guard puts them out."


def test_a_signpost_to_the_subsidiary_rules_is_no_wording():
    book = provisions(GENERAL.replace("S.R.", "SUBSIDIARY RULES\nS.R."))
    assert at(book, "GR 1.01").text.endswith("shall be lit.")


def test_numbers_printed_without_their_beginning_are_completed():
    book = provisions(
        f"{LATE}S.R.9.12.1.2.1 By day\n1. Trim the wick.\n2. Fill the lamp.\n2.2 By night\n2.2.1 Light the lamp."
    )
    assert addresses(book)[-3:] == ["SR 9.12.1.2.1(2)", "SR 9.12.1.2.2", "SR 9.12.1.2.2.1"]


def test_an_inner_list_with_dotted_numbers_is_not_taken_for_shortened_rule_numbers():
    book = provisions(f"{LATE}S.R.9.12.1.2.1 By day\n1. Trim it.\n2. Fill it.\n2.1 Use a can.\n2.2 Use a funnel.")
    assert addresses(book)[-2:] == ["SR 9.12.1.2.1(2)(1)", "SR 9.12.1.2.1(2)(2)"]


def test_a_full_number_typed_after_a_label_is_part_of_the_label():
    clause = at(provisions(f"{GENERAL}(1) 1.01.1.1. Wicks are trimmed.\n(2) Glass is wiped."), "SR 1.01.1(1)")
    assert (clause.label, clause.text) == ("(1) 1.01.1.1.", "Wicks are trimmed.")


def test_a_dotted_number_goes_on_from_its_own_series_after_an_inner_list():
    book = provisions(
        f"{GENERAL}APPENDIX I\nOIL\n1. Stores\n1.1 Keep these:\n1. Cans.\n2. Rags.\n1.2 Sheds\n2. Issues\n"
        "2.1 Give out:\n1. Oil.\n2.1.1 Note each issue.\n2.2 Returns"
    )
    assert addresses(book)[-3:] == ["Appendix I 2.1(1)", "Appendix I 2.1.1", "Appendix I 2.2"]


def test_captions_may_be_given_in_hindi_first():
    book = provisions(f"{GENERAL}अध्याय II / CHAPTER II\nFLAGS\n2.01. Flags shall be dry.\nपरिशिष्ट क APPENDIX A\nFORMS")
    assert [top.heading for top in book] == ["LAMPS", "FLAGS", "FORMS"]


def test_a_lettered_group_title_needs_no_special_type():
    book = provisions(f"{GENERAL}B. Care of oil\n1.02. Oil.— Oil shall be strained.")
    assert at(book, "Chapter I Part B").heading == "Care of oil"


def test_the_last_item_of_a_lettered_list_is_no_group_title():
    book = provisions(f"{GENERAL}A. Red lamps\nB. Green lamps\n1.02. Oil.— Oil shall be strained.")
    assert at(book, "SR 1.01.1(B)").text == "Green lamps"


def test_sections_of_a_quoted_act_hold_their_own_clauses():
    book = provisions(
        f"{GENERAL}APPENDIX I\nTHE LAMPS ACT\n**1 Duties**\n**Section 7: Lighting –** A keeper shall-\n(a) light;\n"
        "(b) trim.\n**Section 12: Oil –** A keeper shall-\n(a) store;\n(b) strain.\n**2 Penalties**\nThere are none."
    )
    assert at(book, "Appendix I 1 Section 7 (b)").text == "trim."
    assert at(book, "Appendix I 1 Section 12 (b)").text == "strain."
    assert at(book, "Appendix I 2").heading == "Penalties"


def test_items_typed_on_one_line_are_parted_but_a_bracket_is_not():
    book = provisions(f"{GENERAL}a) Red b) Green, c) White (see list d) Below")
    assert [child.text for child in at(book, "SR 1.01.1").children] == ["Red", "Green,", "White (see list d) Below"]


def test_a_title_of_two_lines_is_no_part_of_the_item_above():
    book = provisions(
        f"{GENERAL}(a) Trim it.\n(b) Fill it.\n**Care in winter:**\n**At halts**\n(a) Warm it.\n(b) Dry it."
    )
    assert at(book, "SR 1.01.1(b)").text == "Fill it."


def test_a_lead_in_level_with_the_labels_starts_a_list_of_the_rule():
    items = "  a) Trim it.\n  b) Fill it.\n\n  Then do as follows:\n\n    1) Light it.\n    2) Hang it."
    book = in_print(f"{GENERAL}\n{items}")
    assert (at(book, "SR 1.01.1(b)").text, at(book, "SR 1.01.1(2)").text) == ("Fill it.", "Hang it.")


@pytest.mark.parametrize(("note", "owner"), [("Use ink.", "SR 1.01.1"), ("See the table below.", "SR 1.01.1 Note")])
def test_a_table_after_a_note_is_the_rule_s_unless_the_note_speaks_of_it(note, owner):
    book = provisions(f"{GENERAL}Note: {note}", grid("Lamp|Hours", "Red|12"))
    assert len(at(book, owner).tables) == 1


def test_a_sentence_cut_at_a_capital_stays_in_its_clause():
    book = provisions(f"{GENERAL}(a) the wick is trimmed; and\n(b) the lamp is shown to the Station\nMaster at dusk.")
    assert at(book, "SR 1.01.1(b)").text.endswith("Master at dusk.")


def test_a_tag_may_spell_the_slip_in_small_letters():
    rule = at(provisions(f"{GENERAL}S.R.1.01.2. Wicks are trimmed. (Item No. 3 of As 7)"), "SR 1.01.2")
    assert (rule.text, rule.history) == ("Wicks are trimmed.", ("Item No. 3 of As 7",))


def test_subsidiary_rules_numbered_after_sub_rules_leave_the_general_rule_its_own():
    book = provisions(
        "CHAPTER I\nTERMS\n1.01. Terms.—\n(1) A lamp is a light.\n(2) A flag is a cloth.\nS.R.1.01 (2) It is square.\n"
        "(3) A bell is a gong.\nS.R.1.01 (3) (a) It is brass.\n(b) It is loud.\n(4) A key is a token."
    )
    assert at(book, "GR 1.01(3)").text == "A bell is a gong."
    assert at(book, "GR 1.01(4)").text == "A key is a token."
    assert addresses([at(book, "SR 1.01")])[1:] == ["SR 1.01(2)", "SR 1.01(3)", "SR 1.01(3)(a)", "SR 1.01(3)(b)"]


@pytest.mark.parametrize(("size", "italic"), [(9, False), (12, True)])
def test_size_or_italics_show_where_a_general_rule_resumes(size, italic):
    general = ["CHAPTER I", "1.01. Oil.—", "(1) Oil shall be stored.", "(2) Oil shall be strained."]
    subsidiary = ["S.R.1.01.1. The shed is kept thus:", "(1) It is locked.", "(2) It is swept."]
    lines = [
        *(Line((Run(words),), size=12, opens=True) for words in general),
        *(Line((Run(words, italic=italic),), size=size, opens=True) for words in subsidiary),
        Line((Run("(3) Oil shall be measured."),), size=12, opens=True),
    ]
    assert at(provisions(*lines), "GR 1.01(3)").text == "Oil shall be measured."


def test_a_tag_may_wrap_onto_a_line_that_begins_with_a_rule_number():
    tag = "(Vide item 2 of AS-7, renumbering the former\n1.01.3 and 1.01.4 as 1.01.5 and 1.01.6 as from 01.02.2024)"
    rule = at(in_print(f"{GENERAL}{tag}\n1.02. Oil.— Oil shall be strained."), "SR 1.01.1")
    assert (rule.text, rule.history) == ("The porter lights them.", (tag[1:-1].replace("\n", " "),))
