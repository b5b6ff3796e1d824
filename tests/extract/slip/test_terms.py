import pytest
from support.slip_pages import FOOT, papers_in

from slipbook.model import PaperKind, Station

LETTER = "MINISTRY OF RAILWAYS\n\nNo. 2031/Safety/4\n\nNew Delhi, dated 05.06.2031\n\nSub: {subject}\n\n{body}" + FOOT
APPROVAL = """Under GR 3.07(3) & (4), the Board has accorded approval to these changes:

i. Signal S-3 of ALD is combined with signal S-1.4 of BRK.

2. It is granted subject to the following stipulations:

i. Signal S-3 is renamed as S1/S3.

ii. A delay of 90 seconds shall run:

(a) after a slot is cancelled.

iii. Northern staff shall be told.

3. Receipt may be acknowledged."""


def letter(subject, body):
    (paper,) = papers_in(LETTER.format(subject=subject, body=body))
    return paper


def test_an_approval_is_recorded_with_its_terms_and_changes_nothing():
    paper = letter("Signals between Alder Hill (ALD) & Brook (BRK) stations.", APPROVAL)
    assert (paper.kind, paper.issuer, paper.deltas, paper.unread) == (PaperKind.APPROVAL, "Railway Board", (), ())
    assert paper.terms.stations == (Station("ALD", "Alder Hill"), Station("BRK", "Brook"))
    assert [grant.label for grant in paper.terms.grants] == ["i"]
    assert [(clause.label, clause.text) for clause in paper.terms.stipulations] == [
        ("i", "Signal S-3 is renamed as S1/S3."),
        ("ii", "A delay of 90 seconds shall run: (a) after a slot is cancelled."),
        ("iii", "Northern staff shall be told."),
    ]
    assert list(map(str, paper.terms.cites)) == ["GR 3.07(3)", "GR 3.07(4)"]


@pytest.mark.parametrize(
    "body",
    [
        "Zonal Railways are advised to adopt the text below.\n\nSR 5.23.1 is amended as under:\n\nWagons are chained.",
        "SR 5.23.1 is to be read with care. A correction slip will follow.",
    ],
)
def test_a_circular_changes_no_wording(body):
    paper = letter("Stabled wagons.", body)
    assert (paper.kind, paper.deltas, list(map(str, paper.terms.cites))) == (PaperKind.CIRCULAR, (), ["SR 5.23.1"])
