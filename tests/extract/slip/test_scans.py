from support.slip_pages import line, slip_of

from slipbook.extract.pages import Line, Page, Run
from slipbook.model import Doubt


def scanned(text, unsure=""):
    return Line(
        tuple(Run(f"{word} ", confidence=0.6 if word == unsure else 0.99) for word in text.split()), scanned=True
    )


def test_scanned_wording_has_one_doubt_with_the_words_to_check():
    texts = ["1. GR 2.01 is revised as under:", "(i) bells ring;", "(ii) flags wove;", "(ii) lamps burn for 1O hours."]
    (delta,) = slip_of([scanned(text, unsure="wove;") for text in texts]).deltas
    assert [(doubt.code, doubt.words) for doubt in delta.doubts] == [("ocr", ("(ii)", "wove;", "1O"))]


def test_a_scanned_deletion_is_doubted_too():
    (delta,) = slip_of([scanned("1. GR 2.01 is deleted.")]).deltas
    assert [doubt.code for doubt in delta.doubts] == ["ocr"]


def test_a_page_that_could_not_be_read_holds_the_item_that_runs_up_to_it():
    first = [line("1. GR 2.01 is deleted."), line("2. GR 2.02 is revised as under:"), line("Bells ring.")]
    paper = slip_of(first, Page(2, scanned=True, doubts=(Doubt("unread_scan", "The page is a scan."),)))
    assert [[doubt.code for doubt in delta.doubts] for delta in paper.deltas] == [[], ["unread_scan"]]
    assert [(passage.place.page, passage.reason) for passage in paper.unread] == [(2, "The page is a scan.")]
