import pytest
from support.printed import addresses, at, grid, paragraphs, printed

from slipbook.extract.book import read_wording
from slipbook.model import ELLIPSIS, Paragraph, parse_address


def wording(text, address="4.2"):
    return read_wording(paragraphs(text), parse_address(address))


def in_print(*pages, address="4.2"):
    return read_wording(list(printed(*pages).elements()), parse_address(address))


def below(provision):
    return [address.removeprefix(str(provision.address)).strip() for address in addresses(provision.children)]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("(1) (a) (b) (2)", "(1) (1)(a) (1)(b) (2)"),
        ("a) i) ii) b)", "(a) (a)(i) (a)(ii) (b)"),
        ("(a) (b) (bb) (c)", "(a) (b) (bb) (c)"),
        ("(1) (2) (2A) (3)", "(1) (2) (2A) (3)"),
        ("(a) (b) C) (d)", "(a) (b) (c) (d)"),
        ("(i) (a) (b) (ii) (A) (B) (iii)", "(i) (i)(a) (i)(b) (ii) (ii)(A) (ii)(B) (iii)"),
        ("1. 1.1 1.1.1 1.2 2.", "(1) (1)(1) (1)(1)(1) (1)(2) (2)"),
        ("(a) (b) (d) (e)", "(a) (b) (d) (e)"),
    ],
)
def test_labels_nest_by_their_run(labels, expected):
    assert below(wording("\n".join(f"{label} Lamps are lit." for label in labels.split()))) == expected.split()


def test_a_later_label_tells_roman_one_from_the_ninth_letter():
    labels = [*"abcdefgh", "i", "ii", "i"]
    rule = wording("\n".join(f"({label}) Relays are sealed." for label in labels))
    assert below(rule)[-4:] == ["(h)", "(h)(i)", "(h)(ii)", "(i)"]


@pytest.mark.parametrize(("indent", "expected"), [("", "(i)"), ("      ", "(h)(i)")])
def test_indent_settles_what_the_run_cannot(indent, expected):
    items = "".join(f"({label}) Relays are sealed.\n" for label in "abcdefg")
    assert (
        below(wording(f"{items}(h) Seals are checked:\n{indent}(i) Weekly.\n{indent and indent + '(ii) Daily.'}"))[8]
        == expected
    )


def test_labels_that_share_a_line_with_the_heading_are_nested():
    rule = wording("Hand lamps.— (1) (a) Lamps are lit at dusk.\n(b) They burn until dawn.\n(2) Oil is stored.")
    assert rule.heading == "Hand lamps.—"
    assert below(rule) == ["(1)", "(1)(a)", "(1)(b)", "(2)"]


def test_clauses_typed_on_one_line_are_parted():
    assert below(wording("(a) The gate is shut. (b) The key is withdrawn.")) == ["(a)", "(b)"]


def test_a_first_item_hidden_in_its_lead_in_is_freed():
    rule = wording("The van shall carry: (a) two lamps;\n(b) one flag.")
    assert (rule.own_text, below(rule)) == ("The van shall carry:", ["(a)", "(b)"])


def test_a_wrapped_citation_is_not_a_label():
    rule = in_print(
        "(1) The lamp shall be lit in the way laid down in sub-rule\n"
        "(2) of the rule on night working.\n(2) Oil is stored."
    )
    assert below(rule) == ["(1)", "(2)"]
    assert rule.children[0].text.endswith("in sub-rule (2) of the rule on night working.")


def test_a_sentence_is_joined_over_a_page_break():
    assert (
        in_print("The guard shall walk to the", "rear of the train.").text
        == "The guard shall walk to the rear of the train."
    )


def test_a_hyphen_at_a_line_end_goes_only_where_the_word_has_none():
    rule = in_print("He shall wait for an acknowledge-\nment and then enter the brake-\nvan of the train at once.")
    assert rule.text == "He shall wait for an acknowledgement and then enter the brake-van of the train at once."


def test_closing_text_belongs_to_the_parent():
    rule = wording("(1) If—\n(a) the lamp is out, or\n(b) the arm droops,\nthe train shall stop.\n(2) It is reported.")
    assert rule.children[0].closing == (Paragraph("the train shall stop."),)


def test_text_between_two_lists_keeps_its_place():
    rule = wording("Carry—\n(a) a lamp,\n(b) a flag.\nIn fog also carry—\n(a) a horn,\n(b) a flare.")
    assert below(rule) == ["(a)", "(b)", "Passage", "(a)", "(b)"]


def test_notes_provisos_and_explanations_are_children():
    rule = wording(
        "No van shall run alone:\nProvided that it may be pushed.\nProvided further that it is lit.\n"
        "Explanation- A van has brakes.\nNote: (i) See the chart.\n(ii) Keep it dry.\nNote: Sign it."
    )
    assert below(rule) == ["Proviso", "Proviso 2", "Explanation", "Note", "Note (i)", "Note (ii)", "Note 2"]
    assert (rule.children[0].label, rule.children[0].text) == ("", "Provided that it may be pushed.")


def test_a_note_inside_a_list_stays_with_its_item_and_one_after_it_with_the_rule():
    rule = wording("(a) Lamps are lit.\nNote: Not by day.\n(b) Flags are dry.\nNote: Both are signed for.")
    assert below(rule) == ["(a)", "(a) Note", "(b)", "Note"]


def test_history_tags_are_not_wording():
    rule = wording("(a) Lamps are lit. (Item no. 4 of AS-9 dt. 01.02.2023)\n(b) Use oil (such as 2 litres).")
    first, second = rule.children
    assert (first.text, first.history) == ("Lamps are lit.", ("Item no. 4 of AS-9 dt. 01.02.2023",))
    assert second.text == "Use oil (such as 2 litres)."


def test_struck_words_are_not_wording_and_ellipses_stay():
    assert wording(f"Run at ~~30~~ 15 km/h.\n{ELLIPSIS}\nthen stop.").lines() == [
        "Run at 15 km/h.",
        ELLIPSIS,
        "then stop.",
    ]


def test_rules_numbered_below_the_address_are_its_children():
    rule = wording("Brakes:\nS.R.4.30.1. Test them.\n4.30.1.1 Twice.\nSR 4.30.2 Sign.", "SR 4.30")
    assert addresses(rule.children) == ["SR 4.30.1", "SR 4.30.1.1", "SR 4.30.2"]


def test_an_appendix_has_a_title_parts_and_numbered_paragraphs():
    appendix = wording(
        "SIDINGS\nI. General:\n1. Keys are kept.\n1.1 In a box.\nII. Pilots:\n1. One at a time.", "Appendix IV"
    )
    assert appendix.heading == "SIDINGS"
    assert below(appendix) == ["I", "I 1", "I 1.1", "II", "II 1"]


def test_a_form_inside_a_rule_is_cited_by_its_own_number():
    rule = wording(
        "(1) Issue the ticket.\n(2) Keep a copy.\nForm No. T/X 77\n1. Train ______\n2. Time ______", "SR 4.2.1"
    )
    assert addresses(rule.children)[2:] == ["Form T/X 77", "Form T/X 77 1", "Form T/X 77 2"]


def test_a_table_belongs_to_the_clause_that_introduces_it():
    elements = paragraphs("(a) Speeds are:", grid("Line|Speed", "Loop|15"), "(b) Boards show them.")
    assert at([read_wording(elements, parse_address("4.2"))], "4.2(a)").text == "Speeds are:\nLine Speed\nLoop 15"


def test_no_elements_give_an_empty_provision():
    assert wording("").text == ""


def test_a_sentence_after_a_list_of_things_closes_the_rule():
    rule = wording("Each cabin has:\n(a) Lamps\n(b) Flags\n(c) Keys\nThey shall be counted daily.")
    assert rule.closing == (Paragraph("They shall be counted daily."),)


def test_a_lead_in_between_two_items_is_no_part_of_the_first():
    rule = wording("(a) Form one.\nThe tickets are—\n(b) Form two.")
    assert [child.text for child in rule.children] == ["Form one.", "The tickets are—", "Form two."]


def test_a_number_spelt_in_two_pieces_is_followed_by_its_dotted_sibling():
    assert below(wording("1. 1. Ask:\na) by bell,\nb) by phone.\n1.2 Wait.")) == [
        *("(1)", "(1)(1)", "(1)(1)(a)", "(1)(1)(b)", "(1)(2)")
    ]


@pytest.mark.parametrize(("indent", "expected"), [("", "Proviso"), ("      ", "(b) Proviso")])
def test_indent_tells_whose_proviso_it_is(indent, expected):
    rule = wording(f"Start only if—\n   (a) it is lit, and\n   (b) it is clear:\n{indent}Provided that it is day.")
    assert below(rule)[-1] == expected


def test_a_column_of_names_stays_with_the_clause_that_leads_into_it():
    rule = in_print("(a) Ring the bell.\n(b) The message shall then be repeated to each of these:\nControl;\nThe shed.")
    assert (rule.closing, rule.children[1].lines()[-1]) == ((), "The shed.")
