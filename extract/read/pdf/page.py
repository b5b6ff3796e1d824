"""One page of a PDF as a page of the model."""

from collections.abc import Sequence

from slipbook.extract.pages import Page
from slipbook.extract.read.pdf.decoration import decorate
from slipbook.extract.read.pdf.drawing import Drawing, read_drawing
from slipbook.extract.read.pdf.geometry import area, holds_middle
from slipbook.extract.read.pdf.glyphs import Style, read_glyphs
from slipbook.extract.read.pdf.lattice import merged
from slipbook.extract.read.pdf.layout import Content, Snapshot, arrange
from slipbook.extract.read.pdf.lines import Setting
from slipbook.extract.read.pdf.pieces import Piece, join_glyphs
from slipbook.extract.read.pdf.source import Sheet
from slipbook.model import Box

PAGE_IMAGE = 0.7
STAMP_MARGIN = 0.08
MOST_STAMP_CHARACTERS = 200
OUTLINED_LETTERS = 200


def read_page(sheet: Sheet, number: int, snapshot: Snapshot) -> Page:
    view = sheet.view
    drawing = read_drawing(sheet.page, view)
    pieces, rules = [], drawing.rules
    if glyphs := read_glyphs(sheet.text, view, drawing):
        style, rules = decorate(glyphs, rules)
        pieces = join_glyphs(glyphs, style, rules)
    width, height = round(view.width, 2), round(view.height, 2)
    backdrop = sum(map(area, drawing.images)) > PAGE_IMAGE * area(view.box)
    if _is_only_picture(pieces, drawing, view.box, backdrop):
        return Page(number, width=width, height=height, scanned=True)
    scanned = _is_text_layer(pieces, drawing, backdrop)
    marks = [mark for mark in (*drawing.images, *drawing.shapes) if area(mark) < PAGE_IMAGE * area(view.box)]
    elements = arrange(Content(pieces, merged(rules), marks), Setting(number, view.box, scanned), snapshot)
    return Page(number, elements, width, height, scanned)


def _is_only_picture(pieces: Sequence[Piece], drawing: Drawing, page: Box, backdrop: bool) -> bool:
    """A scan often carries a few real words: a file number at its head, or the scanner's name at its foot."""
    if not pieces:
        return bool(drawing.images) or len(drawing.shapes) > OUTLINED_LETTERS
    body = Box(0, STAMP_MARGIN * page.bottom, page.x1, (1 - STAMP_MARGIN) * page.bottom)
    return backdrop and sum(len(piece.text) for piece in pieces if holds_middle(body, piece)) < MOST_STAMP_CHARACTERS


def _is_text_layer(pieces: Sequence[Piece], drawing: Drawing, backdrop: bool) -> bool:
    """OCR programs make their words invisible, or paint the page's image over them."""
    hidden = sum(len(piece.text) for piece in pieces if piece.style & Style.HIDDEN.value)
    if hidden > sum(len(piece.text) for piece in pieces) / 2:
        return True
    return backdrop and drawing.painted_over > len(drawing.texts) / 2
