"""Pages of a rulebook, from plain strings: `**` marks bold, `~~` struck words, a leading space 6 points."""

import re

from slipbook.extract.pages import Document, Grid, GridCell, Line, Page, Run
from slipbook.model import Box

LEFT, LETTER, LEADING, HEIGHT, WIDTH = 72, 6, 13, 842, 595


def line(text, **fields):
    runs, bold, struck = [], False, False
    for piece in re.split(r"(\*\*|~~)", text.lstrip(" ")):
        bold, struck = bold ^ (piece == "**"), struck ^ (piece == "~~")
        if piece not in ("", "**", "~~"):
            runs.append(Run(piece, bold=bold, struck=struck))
    return Line(tuple(runs), **{"indent": LETTER * (len(text) - len(text.lstrip(" ")))} | fields)


def paragraphs(*parts):
    """Elements as a format without geometry gives them: each line of a string is a whole paragraph."""
    elements = []
    for part in parts:
        elements += [line(t, opens=True) for t in part.splitlines() if t.strip()] if isinstance(part, str) else [part]
    return elements


def typed(*parts, name="book.txt"):
    return Document(name, name, "text", (Page(1, tuple(paragraphs(*parts))),), {})


def grid(*rows, page=1, ruled=True):
    cells = tuple(tuple(GridCell(tuple(paragraphs(text))) for text in row.split("|")) for row in rows)
    return Grid(cells, page=page, ruled=ruled)


def printed(*pages, head="", foot="", name="book.pdf"):
    """A document with geometry, in which lines wrap. `{}` in the head or foot is the page's number."""
    built = []
    for number, text in enumerate(pages, 1):
        rows = [(150 + LEADING * index, row) for index, row in enumerate(text.splitlines())]
        rows = [(40, head.format(number)), *rows, (800, foot.format(number))]
        built.append(Page(number, tuple(_placed(row, top, number) for top, row in rows if row.strip()), WIDTH, HEIGHT))
    return Document(name, name, "pdf", tuple(built), {})


def _placed(text, top, page):
    bare = line(text)
    x0 = LEFT + bare.indent
    return line(text, page=page, indent=x0, box=Box(x0, top, x0 + LETTER * len(bare.text), top + 11))


def addresses(provisions):
    return [str(provision.address) for top in provisions for provision in top.walk()]


def at(provisions, address):
    (found,) = (each for top in provisions for each in top.walk() if str(each.address) == address)
    return found
