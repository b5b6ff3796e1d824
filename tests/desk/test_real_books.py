from support.desk import Visitor


def test_the_held_rows_of_the_signal_manual_are_settled(irsem, copy_of):
    desk = Visitor(copy_of(irsem))
    page = desk.get("/books/irsem/review")
    for delay in ("60", "120"):
        assert delay in page.texts("(//table[contains(@class, 'record')])[2]//td")
        page = page.press("Accept")
    assert "Nothing waits for you" in page.text


def test_every_item_of_the_general_rules_has_its_cut_out_and_every_held_one_its_form(gsr):
    desk = Visitor(gsr)
    for entry in gsr.history("gsr").entries:
        assert desk.get(f"/books/gsr/items/{entry.id}").tree.xpath("//img[@class='cut']"), entry.id
    for entry in gsr.review("gsr"):
        assert desk.get(f"/books/gsr/correct/{entry.id}").status == 200, entry.id
