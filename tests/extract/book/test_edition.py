import io

import docx
import pytest
import typst
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from support.printed import addresses, at, grid, printed, typed

from slipbook.extract.book import read_edition
from slipbook.extract.read import read_document
from slipbook.model import Doubt, InputError, Kind

RULES = """CHAPTER I
LAMPS
1.01. Lighting.— Lamps shall be lit at dusk.
S.R.1.01.1. The porter lights them.
1.02. Oil.—
(1) Oil shall be stored in a shed.
S.R.1.02.1. The shed is locked.
(2) Oil shall be strained.
CHAPTER II
FLAGS
2.01. Drying.— Flags shall be kept dry.
"""
OUTLINE = [
    *("Chapter I", "GR 1.01", "SR 1.01.1", "GR 1.02", "GR 1.02(1)", "SR 1.02.1", "GR 1.02(2)"),
    *("Chapter II", "GR 2.01"),
]


def book(*parts, profile=None):
    return read_edition([typed(*parts)], profile=profile).book


def outline(*parts, profile=None):
    return addresses(book(*parts, profile=profile).provisions)


def codes(edition):
    return [(finding.code, finding.address) for finding in edition.findings]


def test_a_general_rule_resumes_after_its_subsidiary_rule():
    assert (book(RULES).scheme, outline(RULES)) == ("gr-sr", OUTLINE)
    rule = at(book(RULES).provisions, "GR 1.02")
    assert rule.text == "Oil.—\n(1) Oil shall be stored in a shed.\n(2) Oil shall be strained."


@pytest.mark.parametrize(
    ("last", "owner"), [("**(2) Oil shall be strained.**", "GR 1.01(2)"), ("(2) It is swept.", "SR 1.01.1(2)")]
)
def test_weight_tells_whose_sub_rule_comes_next(last, owner):
    text = f"**1.01. Oil.—**\n**(1) Oil shall be stored.**\nS.R.1.01.1. The shed:\n(1) It is locked.\n{last}"
    assert outline(text)[-1] == owner


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("S.R.4.09.1.", "S. R. 4.09.2", ["SR 4.09.1", "SR 4.09.2"]),
        ("SR 4.09-1", "SR 4.09-2(V)", ["SR 4.09.1", "SR 4.09.2", "SR 4.09.2(V)"]),
        ("SR 4.09/1", "SR 4.09/2.", ["SR 4.09.1", "SR 4.09.2"]),
        ("S.R.4.09 (i) (a)", "S.R.4.09 (i) (b)", ["SR 4.09", "SR 4.09(i)", "SR 4.09(i)(a)", "SR 4.09(i)(b)"]),
        ("SR 4.09 (1) (A)", "SR 4.09 (2)", ["SR 4.09", "SR 4.09(1)", "SR 4.09(1)(A)", "SR 4.09(2)"]),
        ("SR 4.09(5).01(a)", "SR 4.09(5).02", ["SR 4.09(5).01", "SR 4.09(5).01(a)", "SR 4.09(5).02"]),
        ("S.R. 4.09", "4.09.1.", ["SR 4.09", "SR 4.09.1"]),
    ],
)
def test_each_zone_spells_its_subsidiary_rules(first, second, expected):
    text = f"4.09. Notices.— They shall be read.\n{first} Read them aloud.\n{second} File them.\n4.10. Bells.— Ring."
    rule, _ = book(text).provisions
    assert addresses(rule.children) == expected


def test_decimal_rules_nest_under_sections_and_dotted_parents():
    text = (
        "Chapter 7: Lamps\nSection 1: Oil\n7.1.1 It is stored.\n7.1.1.1 In tins.\nSection 2: Wicks\n7.2.1 They are cut."
    )
    assert book(text).scheme == "decimal"
    assert [addresses([section]) for section in book(text).provisions[0].children] == [
        ["7.1", "7.1.1", "7.1.1.1"],
        ["7.2", "7.2.1"],
    ]


def test_rules_numbered_in_hundreds():
    text = (
        "CHAPTER I\n101 Scope: All lines.\n400 metres is the limit.\n102. Kinds:\n102.1 Minor ones.\n102A Others: None."
    )
    assert book(text).scheme == "hundreds"
    assert outline(text, "CHAPTER X\n1001 Reports: Sent daily.") == [
        *("Chapter I", "101", "102", "102.1", "102A", "Chapter X", "1001")
    ]


def test_rules_numbered_straight_through():
    text = "1. Scope: All lines.\n2. Lamps: They are lit.\n(a) At dusk.\n(b) In fog.\n3. Flags: They are dry."
    assert (book(text).scheme, outline(text)) == ("serial", ["1", "2", "2(a)", "2(b)", "3"])


def test_a_restated_number_opens_only_its_clause():
    text = (
        "3.1 Bells: Ring.\n3.2 Sending:\n**Older instruments:**\n3.2 (A) (i) Ask.\n3.2 (A) (ii) Wait.\n3.2 (B) Cancel."
    )
    assert outline(text) == ["3.1", "3.2", "3.2(A)", "3.2(A)(i)", "3.2(A)(ii)", "3.2(B)"]


def test_a_wrapped_rule_number_is_not_a_rule():
    page = "1.01. Oil.— Oil shall be stored as is laid down in Rule\n1.02. It shall be dry.\n"
    page += "1.02. Sheds.— They are locked.\nS.R.1.02.1. Daily."
    provisions = read_edition([printed(page)]).book.provisions
    assert addresses(provisions) == ["GR 1.01", "GR 1.02", "SR 1.02.1"]
    assert provisions[0].text.endswith("in Rule 1.02. It shall be dry.")
    assert (provisions[1].place.page, provisions[1].place.box.top) == (1, 176)


def test_group_headings_are_parts_of_their_chapter():
    text = RULES.replace("1.01. L", "**A. By night**\n1.01. L").replace("1.02. O", "**B. Where oil is kept**\n1.02. O")
    parts = book(text).provisions[0].children
    assert [(str(part.address), part.heading, len(part.children)) for part in parts] == [
        ("Chapter I Part A", "By night", 1),
        ("Chapter I Part B", "Where oil is kept", 1),
    ]


def test_a_closing_note_on_the_chapter_is_not_the_last_rules():
    provisions = book(
        "Chapter 1: Oil\n1.1 Tins: Sealed.", grid("Note: This chapter has these drawings|", "1|Tin")
    ).provisions
    assert (at(provisions, "1.1").text, provisions[0].children[-1].tables != ()) == ("Tins:\nSealed.", True)


@pytest.mark.parametrize("leader", [" ........ 3", " 3", ""])
def test_front_matter_and_contents_are_never_rules(leader):
    contents = f"CONTENTS\nCHAPTER I\n1.01. Lighting{leader}\n1.02. Oil{leader}\nCHAPTER II\n"
    contents += f"2.01. Drying{leader}\nAPPENDIX I\n"
    provisions = book("HILL RAILWAY\nPREFACE\n1. This edition is new.\n2. Read it.", contents, RULES).provisions
    assert [p.heading for p in provisions if p.address.steps[0].kind is Kind.FRONT] == ["", "PREFACE", "CONTENTS"]
    assert addresses(provisions[3:]) == OUTLINE


def test_a_chapters_own_list_of_contents_is_not_its_rules():
    text = RULES.replace("FLAGS\n", "FLAGS\n2.01. Drying\n2.02. Folding\n") + "2.02. Folding.— Flags shall be rolled."
    assert outline(text) == [*OUTLINE, "GR 2.02"]
    assert at(book(text).provisions, "GR 2.01").text == "Drying.—\nFlags shall be kept dry."


@pytest.mark.parametrize(
    ("statement", "slip"),
    [
        ("(Incorporating Amendment Slips up to No. 14)", "14"),
        ("Corrected upto and including A.S. No. 09", "9"),
        ("Embodies correction slips Nos. 1 to 6", "6"),
        ("Corrected up to 31.03.2021", None),
    ],
)
def test_the_title_page_names_the_book(statement, slip):
    edition = read_edition([typed(f"HILL VALLEY RAILWAY\nGENERAL AND SUBSIDIARY RULES\n2019\n{statement}", RULES)])
    assert (edition.book.title, edition.short_title) == ("GENERAL AND SUBSIDIARY RULES", "G&SR")
    assert (edition.issuer, edition.year, edition.includes_up_to) == ("Hill Valley Railway", "2019", slip)


def test_the_included_slips_are_inferred_and_reported_where_no_title_page_states_them():
    tags = "(Item 1 of AS-4)\nReplacement page no. 2 for AS-5\n(Item 2 of AS-61)"
    edition = read_edition([typed(RULES, tags)])
    assert (edition.includes_up_to, codes(edition)) == ("5", [("includes_inferred", "")])


def test_numbering_restarts_in_appendices_annexures_and_parts():
    annexes = "APPENDIX - II\nGATES\nI. General:\n1. Shut them.\n2.1 Lock them.\n"
    annexes += "Annexure A\n1. Name ______\nII. Keys:\n1. Hang them."
    assert outline(RULES, annexes, "Appendix C: Lists for stations")[len(OUTLINE) :] == [
        f"Appendix II{rest}" for rest in ("", " I", " I 1", " I 2.1", " Annexure A", " Annexure A 1", " II", " II 1")
    ]


def test_rules_go_on_after_an_annexure_inside_their_chapter():
    text = "CHAPTER IV\n401 Reports: Send one daily to the office.\nAnnexure A\n1. Date\n2. Time\n402 Copies: Keep one."
    assert outline(text) == ["Chapter IV", "401", "Annexure A", "Annexure A 1", "Annexure A 2", "402"]


def test_an_annexure_that_counts_from_one_is_not_the_books_rules():
    text = "CHAPTER I\n1.1 Bells: They are rung twice a day.\nANNEXURE\n1.1 Tickets: Kept.\n1.2 Stubs: Filed."
    assert outline(text) == ["Chapter I", "1.1", "Annexure", "Annexure 1.1", "Annexure 1.2"]


def test_chapters_count_again_in_each_part_of_a_book():
    part = "PART {}\nCHAPTER I\n1.1 Bells: They are rung twice a day.\n1.2 Keys: They are hung on the board.\n"
    assert outline(part.format("A"), part.format("B"))[4:] == ["Part B", "Part B Chapter I", "Part B 1.1", "Part B 1.2"]


def test_rules_hung_in_a_table_are_read():
    rows = "1.1|Lamps shall be lit at dusk.", "(a)|They burn all night.", "(b)|They are trimmed.", "1.2|Flags are dry."
    assert outline(grid(*rows, ruled=False)) == ["1.1", "1.1(a)", "1.1(b)", "1.2"]


def test_faults_in_the_numbering_are_reported_and_their_text_kept():
    more = (
        "2.01. Folding.— Flags shall be rolled.\nS.R. 2 01.1. By hand.\n2.04. Poles.—\n(a) Long.\n(c) Thin.\n(d) Dry."
    )
    edition = read_edition([typed(RULES, more)])
    assert codes(edition) == [
        ("misprinted_number", "SR 2.01.1"),
        ("missing_number", "GR 2.04"),
        ("duplicate_number", "GR 2.01"),
        ("missing_label", "GR 2.04(c)"),
    ]
    assert [p.uid for p in edition.book.provisions[1].children] == ["GR 2.01", "GR 2.01#2", "GR 2.04"]


def test_repeated_and_unread_pages_are_reported():
    filler = "The porter shall see that every lamp is trimmed.\n" * 6
    document = printed("1.1 Lamps: Lit.\n1.2 Oil: Kept.", filler, filler, "")
    scan = replace(document.pages[3], scanned=True, doubts=(Doubt("unread", "install the reader"),))
    edition = read_edition([replace(document, pages=(*document.pages[:3], scan))])
    assert [(f.code, f.place.page) for f in edition.findings] == [("repeated_page", 3), ("unread", 4)]


def test_a_file_without_rules_is_refused_by_name():
    with pytest.raises(InputError, match=r"menu\.txt: no numbered rule"):
        read_edition([typed("Tea is served at four.", name="menu.txt")])


def as_docx(text):
    document, out = docx.Document(), io.BytesIO()
    for row in text.splitlines():
        document.add_paragraph(row)
    document.save(out)
    return out.getvalue()


def as_pdf(text):
    body = "\n\n".join(f'#"{row}"' for row in text.splitlines())
    return typst.compile(f'#set page(width: 7cm, height: 6cm, margin: 9mm, numbering: "1")\n{body}'.encode())


@pytest.mark.parametrize(
    "save", [str.encode, lambda text: ("<html><p>" + text.replace("\n", "<p>")).encode(), as_docx, as_pdf]
)
def test_every_format_gives_the_same_book(save):
    provisions = read_edition([read_document(save(RULES), "rules")]).book.provisions
    assert addresses(provisions) == OUTLINE
    assert [p.lines(hosted=True) for p in provisions] == [p.lines(hosted=True) for p in book(RULES).provisions]


OPENINGS = [
    *(
        "",
        "(a)",
        "(b)",
        "(i)",
        "(ii)",
        "(1)",
        "(2)",
        "1.",
        "2.",
        "I.",
        "1.1",
        "1.01.",
        "1.02. (1)",
        "2.01",
        "S.R.1.01.1.",
    ),
    *("SR 1.01 (a)", "101", "Note:", "Provided that", "CHAPTER I", "CHAPTER II:", "Section 1:", "PART A", "APPENDIX I"),
    *("Annexure A", "**A.", "   (c)", "Form No. T/1\n"),
]


@given(st.lists(st.tuples(st.sampled_from(OPENINGS), st.sampled_from(["Word{}.", "word{}", "\nWORD{}:"])), max_size=25))
def test_no_word_is_dropped_or_doubled_whatever_the_labels(rows):
    text = "".join(f"{opening} {word.format(f'q{index}q')}\n" for index, (opening, word) in enumerate(rows))
    provisions = book(text, "9.01 The end: It is here.\n9.02 After: More.\nAPPENDIX IX").provisions
    kept = " ".join(f"{p.label} {p.own_text}" for top in provisions for p in top.walk())
    assert [kept.count(f"q{index}q") for index in range(len(rows))] == [1] * len(rows)


def test_bold_headings_alone_do_not_keep_a_general_rule_from_resuming():
    assert outline(RULES.replace("1.02. Oil.—", "**1.02. Oil.—**")) == OUTLINE


def test_a_bold_proviso_after_a_light_subsidiary_rule_is_the_general_rules():
    text = "**1.01. Oil.—**\n**Oil shall be stored:**\nS.R.1.01.1. In the shed.\n**Provided that it is dry.**"
    assert outline(text) == ["GR 1.01", "SR 1.01.1", "GR 1.01 Proviso"]


def test_contents_set_in_bold_without_chapters_are_not_the_rules():
    rules = "1.1 Lamps: They are lit at dusk.\n1.2 Flags: They are kept dry."
    assert outline("**1.1 Lamps 3**\n**1.2 Flags 4**\nAPPENDIX I", rules) == ["Front matter 1", "1.1", "1.2"]


def test_the_cover_of_a_later_file_and_an_index_are_no_part_of_the_last_provision():
    second = typed("HILL RAILWAY\nVolume two\nAPPENDIX I\n1. Shut the gate.\nINDEX\nGates 4", name="second.txt")
    provisions = read_edition([typed(RULES), second]).book.provisions
    assert addresses(provisions) == [*OUTLINE, "Front matter 1", "Appendix I", "Appendix I 1", "Front matter 2"]


def test_a_stray_character_before_a_subsidiary_rule_is_reported_not_obeyed():
    edition = read_edition([typed(RULES, "S.R.2.01.1. Hang them.\n2 S.R.2.01.2. Turn them.")])
    assert addresses(edition.book.provisions)[-2:] == ["SR 2.01.1", "SR 2.01.2"]
    assert codes(edition) == [("misprinted_number", "SR 2.01.2")]
