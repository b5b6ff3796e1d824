"""Builds small papers and reads them, for the tests of the slip reader."""

from slipbook.extract.pages import Document, Grid, GridCell, Line, Page, Run
from slipbook.extract.read import read_document
from slipbook.extract.slip import read_papers

HEAD = """VALE RAILWAY

No. VR/Rules/7    Date: 03.02.2031

Sub: Amendment Slip No. 7 to General and Subsidiary Rules 2030

"""
FOOT = """

(A. B. Sample)

Chief Operations Manager
"""


def papers_in(text, name="paper.txt"):
    return read_papers(read_document(text.encode(), name))


def slip_with(body):
    """The slip that has these items between the usual head and foot; each line is a paragraph."""
    (paper,) = papers_in(HEAD + body.strip().replace("\n", "\n\n") + FOOT)
    return paper


def line(text, **style):
    return Line((Run(text),), **style)


def cell(content, page=1):
    """Text with line breaks, a tuple of elements, or a cell as it is."""
    if isinstance(content, GridCell):
        return content
    if isinstance(content, str):
        return GridCell(tuple(line(text, page=page) for text in content.split("\n") if text))
    return GridCell(content)


def wide(content, across):
    """The cells of one that is merged over several columns."""
    return [GridCell(cell(content).elements, across=across), *[GridCell(covered=True)] * (across - 1)]


def grid(*rows, page=1):
    return Grid(tuple(tuple(cell(content, page) for content in row) for row in rows), page=page)


def document(*pages):
    """Pages of elements under the usual head."""
    head = [line(text, opens=True) for text in HEAD.split("\n") if text]
    filled = [[*head, *pages[0]], *pages[1:]]
    built = (page if isinstance(page, Page) else Page(n, tuple(page)) for n, page in enumerate(filled, 1))
    return Document("paper.pdf", "digest", "pdf", tuple(built), {})


def slip_of(*pages):
    (paper,) = read_papers(document(*pages))
    return paper


def told(paper):
    """Each delta in one line: item, action, target, new number, old and new wording, and doubts."""
    return [
        " ".join(
            filter(
                None,
                [
                    delta.item,
                    delta.action.value,
                    delta.target and str(delta.target),
                    delta.new_address and f"> {delta.new_address}",
                    delta.old_text and f"[{delta.old_text}]",
                    delta.new_text and f"= {delta.new_text}",
                    *(f"?{doubt.code}" for doubt in delta.doubts),
                ],
            )
        )
        for delta in paper.deltas
    ]
