import textwrap

import pytest
from support.slip_pages import FOOT, HEAD, grid, line, papers_in, slip_of, slip_with, told

from slipbook.model import ELLIPSIS, Effect, Kind, Role, Side

ITEMS = {
    "item numbers collide with the wording's labels": (
        """(1) Existing GR 2.01 is revised as below:-
        GR 2.01- Lamps:-
        (1) Lamps are lit at dusk.
        (2) They are put out at dawn.
        (2) Existing GR 2.02 is deleted.""",
        ["1 replace GR 2.01 = Lamps:- (1) Lamps are lit at dusk. (2) They are put out at dawn.", "2 delete GR 2.02"],
    ),
    "item numbers skip and change style": (
        "1. GR 2.01 is deleted.\n4) GR 2.02 is deleted.\nItem No. 2: GR 2.03 is deleted.",
        ["1 delete GR 2.01", "4 delete GR 2.02", "2 delete GR 2.03"],
    ),
    "one payload is cut at the labels": (
        """1. GR 2.01(3) & (4) are revised and a new GR 2.01(5) is added as under:
        (3) Bells ring.
        (4) Flags wave.
        (5) Horns sound.""",
        [
            "1 replace GR 2.01(3) = Bells ring.",
            "1 replace GR 2.01(4) = Flags wave.",
            "1 insert GR 2.01(5) = Horns sound.",
        ],
    ),
    "a payload with no labels to cut at": (
        "1. GR 2.01 and GR 2.02 are revised as under:\nBells ring.",
        ["1 replace GR 2.01 = Bells ring. ?extent", "1 replace GR 2.02 = Bells ring. ?extent"],
    ),
    "the parent's heading is repeated": (
        "1. GR 2.01(2) is revised as under:\nGR 2.01 CARE OF LAMPS-\n(2) Wicks are trimmed.",
        ["1 replace GR 2.01(2) = Wicks are trimmed."],
    ),
    "a summary lists the targets first": (
        """GR 2.01 and GR 2.02 are amended as under:
        1. For GR 2.01, substitute:
        Bells ring.
        2. For GR 2.02, substitute:
        Flags wave.""",
        ["1 replace GR 2.01 = Bells ring.", "2 replace GR 2.02 = Flags wave."],
    ),
    "a target in the summary is never given": (
        "GR 2.01 and GR 2.09 are amended as under:\n1. For GR 2.01, substitute:\nBells ring.",
        ["replace GR 2.09 ?wording", "1 replace GR 2.01 = Bells ring."],
    ),
    "a scope holds for the items below it": (
        """In GR 2.01:-
        (a) sub-rule (2) shall be omitted;
        (b) in sub-rule (3), for "red" read "amber".""",
        ["a delete GR 2.01(2)", "b replace_words GR 2.01(3) [red] = amber"],
    ),
    "the new numbers are only in the payload": (
        "1. After SR 2.01.8, add the following new SRs:\n2.01.9. Bells ring.\n2.01.10. Flags wave.",
        ["1 insert SR 2.01.9 = Bells ring.", "1 insert SR 2.01.10 = Flags wave."],
    ),
    "below is a sibling": (
        "1. Add the following below SR 2.01.1(b):\n(c) Bells ring.",
        ["1 insert SR 2.01.1(c) = Bells ring."],
    ),
    "below is a child": (
        "1. Add the following below SR 2.01.1(b):\n(i) Bells ring.",
        ["1 insert SR 2.01.1(b)(i) = Bells ring."],
    ),
    "Deleted is the payload": ("1. GR 2.01(c) is amended as under:\n(c) Deleted.", ["1 delete GR 2.01(c)"]),
    "Deleted is one clause of the payload": (
        "1. GR 2.01 is amended as under:\n(a) Deleted.\n(b) Bells ring.",
        ["1 replace GR 2.01 = (a) Deleted. (b) Bells ring."],
    ),
    "this proviso refers back": (
        '1. The proviso to GR 2.01 reads as under:\n"Provided that bells may rest."\nThis proviso shall stand deleted.',
        ["1 delete GR 2.01 Proviso [Provided that bells may rest.]"],
    ),
    "two sentences in one item": (
        "1. GR 2.01 stands deleted. GR 2.02 is renumbered as GR 2.01.",
        ["1 delete GR 2.01", "1 renumber GR 2.02 > GR 2.01"],
    ),
    "a clause is divided": (
        "1. GR 2.01(e) is divided into (e) and (ee) as under:\n(e) Bells ring.\n(ee) Flags wave.",
        ["1 replace GR 2.01(e) = Bells ring.", "1 insert GR 2.01(ee) = Flags wave."],
    ),
    "a cell of a table": (
        "1. In Table 1 of GR 2.01, for the entries in column 3 against row 4, substitute:\n45 seconds",
        ["1 replace_words GR 2.01 Table 1 row 4 = 45 seconds"],
    ),
    "a Gazette title is wording": (
        """1. GR 1.01 is revised as under:
        (1) These are the Rules, 2031.
        (2) They shall come into force on 01.01.2040.""",
        ["1 replace GR 1.01 = (1) These are the Rules, 2031. (2) They shall come into force on 01.01.2040."],
    ),
    "a page note and a repeated number": (
        "1. Substitute the following for Para 2.01(i) (e):\n[Page-9]\nPara 2.01(i) (e)\nBells ring.",
        ["1 replace 2.01(i)(e) = Bells ring."],
    ),
    "a page break in mid-rule": (
        "1. GR 2.01 is revised as under:\n(a) bells ring;\nCont...(2)\n(2)\n(b) flags wave.",
        ["1 replace GR 2.01 = (a) bells ring; (b) flags wave."],
    ),
    "a running head in mid-sentence": (
        "1. GR 2.01 is revised as under:\nBells ring and\n-2-\nAmendment Slip No. 7 to G&SR\nflags wave.",
        ["1 replace GR 2.01 = Bells ring and flags wave."],
    ),
    "a rule that withdraws a form is wording": (
        "1. GR 2.01 is revised as under:\nBells ring.\nT/409 shall be withdrawn.",
        ["1 replace GR 2.01 = Bells ring. T/409 shall be withdrawn."],
    ),
    "a quoted sentence is deleted": (
        "1. The following sentence is deleted from GR 2.01:\nBells ring.",
        ["1 replace_words GR 2.01 [Bells ring.]"],
    ),
    "a summary lists a deletion too": (
        "Added GR 2.01 and deleted GR 2.02 as under:\nGR 2.01 is added as:-\nBells ring.\nGR 2.02 may be deleted.",
        ["insert GR 2.01 = Bells ring.", "delete GR 2.02"],
    ),
    "an appendix holds the items below it": (
        "Appendix II is amended as under:\n1. Para 4.1 is deleted.\n2. Para 4.2 is deleted.",
        ["1 delete Appendix II 4.1", "2 delete Appendix II 4.2"],
    ),
    "an annexure whose wording is missing holds none": (
        "Annexure 4 is replaced as under:\nPara 4.1 is deleted.",
        ["replace Annexure 4 ?wording", "delete 4.1"],
    ),
    "wording in quotation marks on the instruction's line": (
        'GR 2.01 stands modified as "Bells are rung".\nGR 2.02 is deleted.',
        ["replace GR 2.01 = Bells are rung", "delete GR 2.02"],
    ),
    "a rule holds the items below it": (
        "1. GR 2.01 is amended as under:\n(a) Sub-rule (2) is omitted.\n2. GR 2.02 is deleted.",
        ["1(a) delete GR 2.01(2)", "2 delete GR 2.02"],
    ),
    "a title above the instruction": (
        "Item No.4: Relief trains\nGR 2.01 is replaced with the following.\nBells ring.",
        ["4 replace GR 2.01 = Bells ring."],
    ),
    "a chapter heading before the next item": (
        "1. GR 2.01 is revised as under:\nBells ring.\nChapter III - Signals\n2. GR 3.01 is deleted.",
        ["1 replace GR 2.01 = Bells ring.", "2 delete GR 3.01"],
    ),
    "a heading gives the series": (
        "A. GENERAL RULES\n1. Rule 2.01 is deleted.\nB. SUBSIDIARY RULES\n2. Rule 2.02 is deleted.",
        ["1 delete GR 2.01", "2 delete SR 2.02"],
    ),
    "a number and wording with no verb": (
        "1. GR 2.01 is deleted.\n2. SR 2.02.1 (New): Bells ring.\n3. SR 2.03.1: Flags wave.",
        ["1 delete GR 2.01", "2 insert SR 2.02.1 = Bells ring.", "3 replace SR 2.03.1 = Flags wave. ?action"],
    ),
    "the wording is numbered otherwise": (
        "1. GR 2.01 is revised as under:\nGR 2.10 Bells ring.",
        ["1 replace GR 2.01 = GR 2.10 Bells ring. ?target"],
    ),
    "the wording runs into the next clause": (
        "1. GR 2.01(a) is revised as under:\n(a) Bells ring.\n(b) Flags wave.",
        ["1 replace GR 2.01(a) = Bells ring. (b) Flags wave. ?extent"],
    ),
    "a remark is left in the wording": (
        "1. GR 2.01 is revised as under:\n(a) No change.\n(b) Flags wave.",
        ["1 replace GR 2.01 = (a) No change. (b) Flags wave. ?drafting"],
    ),
    "rules that speak of replacing are wording": (
        "1. GR 2.01 is revised as under:\nLamps are checked.\nWicks under SR 2.05.1 shall be replaced weekly.",
        ["1 replace GR 2.01 = Lamps are checked. Wicks under SR 2.05.1 shall be replaced weekly."],
    ),
    "items for several parts of a manual": (
        "1. Para 4.5 of Part B is deleted.\n2. Para 4.6 of Part C is deleted.",
        ["1 delete 4.5 ?book", "2 delete 4.6 ?book"],
    ),
    "the Hindi version of an item": (
        "1. GR 2.01 is revised as under:\nThe board reads रुकिए.\n1. नियम 2.01 निम्नानुसार संशोधित है:\nघंटी बजेगी।",
        ["1 replace GR 2.01 = The board reads रुकिए."],
    ),
}


@pytest.mark.parametrize(("body", "deltas"), ITEMS.values(), ids=ITEMS)
def test_prose_items(body, deltas):
    paper = slip_with("\n".join(map(str.strip, body.splitlines())))
    assert told(paper) == deltas
    assert not paper.unread


GAZETTE = """MINISTRY OF RAILWAYS
NOTIFICATION
New Delhi, the 8th October, 2031
G.S.R. 451(E).—In exercise of its powers, the Government makes these rules to amend the General Rules, 1976, namely:—
1. (1) These rules may be called the Sample Amendment Rules, 2031.
(2) They take effect on publication in the Official Gazette.
2. In the General Rules, 1976 (hereinafter referred to as the said rules), in rule 1.02,—
(a) after clause (31), the following clause shall be inserted, namely:—
“(31A) “marker” means a lamp on the last vehicle;”;
(b) clause (33) shall be omitted; and
(c) in clause (34),—
(i) for the word “Guard”, the word “Manager” shall be substituted;
(ii) sub-clause (b) shall be omitted.
3. In the said rules, for rule 3.42, the following rule shall be substituted, namely:—
“3.42. Bells.—(1) Bells ring.
(2) Flags wave.”.
4. In rule 4.08 of the said rules,—
(i) clauses (b) and (c) shall be relettered as clauses (c) and (d) respectively;
(ii) in clause (d) as so relettered, for the figures “15”, the figures “10” shall be substituted.
[No. 2031/Safety/19/7]
A. B. SAMPLE, Secy. Railway Board
"""


def test_the_gazette_nests_its_scopes_and_quotes_its_wording():
    (paper,) = papers_in(GAZETTE.replace("\n", "\n\n"))
    assert (paper.number, str(paper.issued), paper.issuer) == ("G.S.R. 451(E)", "2031-10-08", "Railway Board")
    assert told(paper) == [
        "2(a) insert GR 1.02(31A) = “marker” means a lamp on the last vehicle;",
        "2(b) delete GR 1.02(33)",
        "2(c)(i) replace_words GR 1.02(34) [Guard] = Manager",
        "2(c)(ii) delete GR 1.02(34)(b)",
        "3 replace GR 3.42 = Bells.— (1) Bells ring. (2) Flags wave.",
        "4(i) renumber GR 4.08(b) > GR 4.08(c)",
        "4(i) renumber GR 4.08(c) > GR 4.08(d)",
        "4(ii) replace_words GR 4.08(c) [15] = 10",
    ]


def test_a_proviso_is_inserted_in_its_parent():
    (delta,) = slip_with(
        "1. After GR 2.01(1), the following proviso shall be inserted:\nProvided that bells rest."
    ).deltas
    assert (str(delta.target), delta.new.address.steps[-1].kind) == ("GR 2.01(1)", Kind.PROVISO)
    assert delta.new_text == "Provided that bells rest."


def test_a_sentence_is_added_at_the_end():
    (delta,) = slip_with("1. Add the following at the end of GR 2.01(b):\nHe also whistles.").deltas
    assert (delta.side, delta.new.address, delta.anchor) == (Side.END, delta.target, delta.target)


def test_a_new_last_sentence_is_not_proposed_as_the_whole_rule():
    (delta,) = slip_with("1. The last sentence of GR 2.01 is replaced by the following:\nBells ring.").deltas
    assert (delta.words.locator, delta.words.new) == ("last sentence", "Bells ring.")
    assert [doubt.code for doubt in delta.doubts] == ["part"]


@pytest.mark.parametrize(
    ("wording", "gaps"),
    [
        ("Bells ring ..... and flags wave.", 1),
        ("x x x\nFlags wave.", 1),
        ("These are defective…\n(a) dark lamps.", 0),
        ("Date...... Time...... Train...... Line...... Sign......", 0),
    ],
)
def test_only_omissions_become_an_ellipsis(wording, gaps):
    (delta,) = slip_with(f"1. GR 2.01 is revised as under:\n{wording}").deltas
    assert delta.new.text.count(ELLIPSIS) == gaps


def test_an_item_that_is_not_understood_is_shown_and_stops_nothing():
    paper = slip_with(
        "1. GR 2.01 is revised as under:\nBells ring.\n2. GR 2.02 gives way to the new chart.\n3. GR 2.03 is deleted."
    )
    assert told(paper) == ["1 replace GR 2.01 = Bells ring.", "3 delete GR 2.03"]
    assert [passage.text for passage in paper.unread] == ["2. GR 2.02 gives way to the new chart."]


def test_a_slip_that_counts_more_items_than_were_found_says_so():
    paper = slip_with("1. GR 2.01 is deleted.\nThe above 2 amendments are for all staff.")
    assert "counts 2 items, but 1" in paper.unread[0].reason


def test_every_line_has_a_role_and_each_delta_its_instruction():
    paper = slip_with("1. GR 2.01 is revised as under:\nBells ring.\nCont...(2)")
    roles = [Role.FRAME] * 3 + [Role.INSTRUCTION, Role.WORDING, Role.FURNITURE] + [Role.FRAME] * 2
    assert [passage.role for passage in paper.lines] == roles
    assert paper.deltas[0].instruction == "GR 2.01 is revised as under:"


def test_wording_goes_on_after_a_signature_at_the_foot_of_the_page():
    first = [
        "1. GR 2.01 is revised as under:",
        "(a) bells ring.",
        "(A. B. Sample)",
        "Chief Operations Manager",
        "Contd...2",
    ]
    paper = slip_of([line(text) for text in first], [line("(b) flags wave.", page=2)])
    assert told(paper) == ["1 replace GR 2.01 = (a) bells ring. (b) flags wave."]
    assert [place.page for place in paper.deltas[0].places] == [1, 2]


@pytest.mark.parametrize(
    ("sentence", "effect"),
    [
        ("This issues in supersession of Amendment Slip No. 4.", Effect.SUPERSEDES),
        ("In partial modification of Amendment Slip No. 4, the following amendment is made.", Effect.MODIFIES),
        ("Amendment Slip No. 4 dated 01.01.2031 is hereby cancelled.", Effect.CANCELS),
        ("Amendment Slip No. 4 is kept in abeyance.", Effect.SUSPENDS),
    ],
)
def test_a_slip_bears_on_an_earlier_one(sentence, effect):
    paper = slip_with(f"{sentence}\n1. GR 2.01 is deleted.")
    assert (paper.number, paper.deltas[0].bearing.effect, paper.deltas[0].bearing.slip) == ("7", effect, "4")
    assert told(paper)[1:] == ["1 delete GR 2.01"]
    assert not paper.unread


PLAIN = (
    HEAD
    + """1. Existing SR 2.01.1 of the General and Subsidiary Rules 2030 is revised to read as under:

The keeper of the gate shall ring the bell twice, and shall then show the "Stop" board to the road.

2. In SR 2.02.1, for the words "ninety metres", the words "one hundred metres" shall be substituted."""
    + FOOT
)
COPIES = {
    "hard-wrapped": lambda text: "\n".join(textwrap.fill(part, 44) for part in text.split("\n")),
    "with blank lines": lambda text: "\n".join(textwrap.fill(part, 60) for part in text.split("\n")).replace(
        "\n", "\n\n"
    ),
    "with no blank lines": lambda text: text.replace("\n\n", "\n"),
    "in capitals": str.upper,
    "with curly quotes": lambda text: text.replace(' "', " “").replace('"', "”"),
    "with low quotes": lambda text: text.replace(' "', " „").replace('"', "‟"),
}


@pytest.mark.parametrize("copy", COPIES.values(), ids=COPIES)
def test_any_copy_of_a_slip_gives_the_same_deltas(copy):
    def reading(text):
        (paper,) = papers_in(text)
        return paper.number, paper.issued, ["".join(filter(str.isalnum, delta)).lower() for delta in told(paper)]

    assert reading(copy(PLAIN)) == reading(PLAIN)
    assert len(reading(PLAIN)[2]) == 2


def test_boxed_items_have_tags_beside_them_and_run_over_pages():
    first = grid(
        ["Item No. 1 of\nII of AS-7", "SR 2.01.1 in page no. 8 is amended as –\nBells ring."],
        ["~1 uIaj", "SR 2.01.2 is amended as –\nFlags wave"],
    )
    paper = slip_of([first], [grid(["", "at dusk."], page=2)])
    assert told(paper) == ["II.1 replace SR 2.01.1 = Bells ring.", "replace SR 2.01.2 = Flags wave at dusk."]


def test_a_table_of_old_and_new_figures_in_the_wording_is_wording():
    table = grid(["Section", "Existing", "Revised"], ["Hill", "30", "40"])
    paper = slip_of([line("1. GR 2.01 is revised as under:"), line("Speeds are these:"), table])
    assert told(paper) == ["1 replace GR 2.01 = Speeds are these: Section Existing Revised Hill 30 40"]


def test_wording_that_a_closing_formula_seems_to_cut_is_doubted():
    paper = slip_with(
        "1. GR 2.01 is revised as under:\nBells ring.\nAll concerned may be advised.\n"
        "The keeper shall then lock the gate and the wicket."
    )
    assert told(paper) == ["1 replace GR 2.01 = Bells ring. ?extent"]


@pytest.mark.parametrize(
    ("above", "wording"),
    [("Bells ring", "Bells ring"), ("Bells are tried by the", "Bells are tried by the Rules Officer")],
)
def test_a_post_alone_on_the_last_page_signs_the_slip(above, wording):
    paper = slip_of([line("1. GR 2.01 is revised as under:"), line(above)], [line("Rules Officer", page=2)])
    assert told(paper) == [f"1 replace GR 2.01 = {wording}"]
