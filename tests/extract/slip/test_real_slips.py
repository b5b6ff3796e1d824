import pytest

from slipbook.extract.read import read_document
from slipbook.extract.slip import is_paper, read_papers
from slipbook.model import PaperKind


def read(documents, name):
    document = read_document((documents / "slips" / name).read_bytes(), name)
    assert is_paper(document)
    (paper,) = read_papers(document)
    return paper


@pytest.mark.parametrize(
    ("name", "book", "issuer", "number", "deltas", "doubted"),
    [
        ("irsem2021_slip5.txt", "IRSEM", "Railway Board", "5", 5, 2),
        ("secr_gsr2013_ac18.txt", "G&SR", "South East Central Railway", "18", 5, 0),
        ("sr_bwm_memo_01_2024.txt", "BWM", "Southern Railway", "01/2024", 2, 0),
        ("scr_gsr2020_as11.pdf", "G&SR", "South Central Railway", "11", 16, 0),
    ],
)
def test_real_slips_are_read_whole(documents, name, book, issuer, number, deltas, doubted):
    paper = read(documents, name)
    assert (paper.book, paper.issuer, paper.number, len(paper.deltas), paper.unread) == (
        book,
        issuer,
        number,
        deltas,
        (),
    )
    assert sum(bool(delta.doubts) for delta in paper.deltas) == doubted


def test_the_real_approval_keeps_every_stipulation(documents):
    paper = read(documents, "board_approval_ssb_dbsi.txt")
    assert (paper.kind, len(paper.terms.stipulations), len(paper.terms.grants)) == (PaperKind.APPROVAL, 13, 2)
    assert [station.code for station in paper.terms.stations] == ["SSB", "DBSI"]
