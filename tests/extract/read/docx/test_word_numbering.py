from support.readings import lines, read, table_text, wording
from support.word import cell, family, instance, level, numbered, paragraph, row, settings, style, table, word_file

RULES = family(
    level(0, "decimalZero", "4.%1"),
    level(1, "lowerLetter", "(%2)", extra='<w:pPr><w:ind w:left="1440" w:hanging="360"/></w:pPr>'),
    level(2, "lowerRoman", "(%3)"),
)


def labels(numbering, *places):
    body = "".join(numbered("x", number=number, depth=depth) for number, depth in places)
    return " ".join(
        text.removesuffix("x").strip() or "-" for text in wording(read(word_file(body, numbering=numbering)))
    )


def test_levels_count_up_and_restart_under_a_new_parent():
    places = [(1, depth) for depth in (0, 1, 2, 2, 1, 2, 0, 1)]
    assert labels(RULES + instance(1), *places) == "4.01 (a) (i) (ii) (b) (i) 4.02 (a)"


def test_lists_of_one_family_go_on_counting_unless_told_to_restart():
    restart = f'<w:lvlOverride w:ilvl="0">{settings(startOverride=7)}</w:lvlOverride>'
    numbering = RULES + instance(1) + instance(2) + instance(3, restart)
    assert labels(numbering, (1, 0), (2, 0), (3, 0), (3, 0), (0, 0)) == "4.01 4.02 4.07 4.08 -"


def test_a_list_can_override_a_level():
    override = f'<w:lvlOverride w:ilvl="0">{level(0, "upperRoman", "%1.", start=4)}</w:lvlOverride>'
    assert labels(RULES + instance(1, override), (1, 0), (1, 0)) == "IV. V."


def test_a_level_can_refuse_to_restart_and_can_show_its_parents_as_digits():
    numbering = family(level(0, "upperRoman", "%1"), level(1, "decimal", "%1.%2", lvlRestart=0, isLgl=1)) + instance(1)
    assert labels(numbering, (1, 0), (1, 1), (1, 0), (1, 1)) == "I 1.1 II 2.2"


def test_letters_double_after_z_and_bullets_are_plain():
    numbering = family(level(0, "lowerLetter", "%1)", start=26), level(1, "bullet", "o")) + instance(1)
    assert labels(numbering, (1, 0), (1, 0), (1, 1)) == "z) aa) •"


def test_a_style_brings_its_number_and_its_level_brings_the_indent():
    numbering = RULES.replace('w:ilvl="1">', f'w:ilvl="1">{settings(pStyle="Clause")}') + instance(1)
    styles = style("Clause", f"<w:pPr><w:numPr>{settings(numId=1)}</w:numPr></w:pPr>") + style("Mine", basedOn="Clause")
    body = paragraph("one", pStyle="Clause") + paragraph("two", pStyle="Mine")
    document = read(word_file(body, numbering=numbering, styles=styles))
    assert [(line.text, line.indent) for line in lines(document)] == [("(a) one", 54), ("(b) two", 54)]


def test_a_list_can_take_its_levels_from_a_list_style():
    numbering = RULES + family(settings(numStyleLink="Rules"), key=1) + instance(1) + instance(2, key=1)
    styles = style("Rules", f"<w:pPr><w:numPr>{settings(numId=1)}</w:numPr></w:pPr>")
    assert wording(read(word_file(numbered("one", number=2), numbering=numbering, styles=styles))) == ["4.01 one"]


def test_an_item_column_that_holds_only_automatic_numbers_shows_them():
    body = table(row(cell(numbered()), cell("one")), row(cell(numbered()), cell("two")))
    assert table_text(read(word_file(body, numbering=RULES + instance(1)))) == [["4.01", "one"], ["4.02", "two"]]


def test_a_paragraph_tracked_as_deleted_takes_no_number():
    gone = numbered("<w:del><w:r><w:delText>old</w:delText></w:r></w:del>", extra="<w:rPr><w:del/></w:rPr>")
    assert wording(read(word_file(gone + numbered("new"), numbering=RULES + instance(1)))) == ["old", "4.01 new"]
