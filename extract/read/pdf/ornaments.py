"""Drawing that is no figure: shadows and watermarks behind text, fancy frames, and symbols set as tiny images."""

from collections.abc import Sequence

from slipbook.extract.read.pdf.geometry import area, around, holds, holds_middle, near
from slipbook.extract.read.pdf.pieces import Piece
from slipbook.model import Box

UNREAD = "\ufffd"
BULLET = "•"
HUG = 6.0
LEAST_COVERED_SHARE = 0.12
LEAST_COVERING_LINES = 3
FRAME_WIDTH = 100.0
MOST_FRAMES_TRIED = 50
# In ems.
WIDEST_SYMBOL = 1.6
SYMBOL_REACH = 3.0
LEAST_BULLET_GAP = 0.25


def without_ornaments(images: Sequence[Box], shapes: Sequence[Box], pieces: Sequence[Piece]) -> list[Box]:
    marks = [*images, *shapes]
    wide = sorted((shape for shape in shapes if shape.x1 - shape.x0 > FRAME_WIDTH), key=area)[-MOST_FRAMES_TRIED:]
    ornaments = {shape for shape in wide if _is_frame(shape, marks, pieces) or _is_behind_text(shape, pieces)}
    ornaments |= {image for image in images if image.bottom - image.top > HUG and _is_behind_text(image, pieces)}
    return [mark for mark in marks if mark not in ornaments]


def _is_behind_text(mark: Box, pieces: Sequence[Piece]) -> bool:
    """Word draws a text shadow as an image that just fits the words; a watermark lies under line after line."""
    over = [
        piece for piece in pieces if near(mark, piece, 0) and mark.top < (piece.top + piece.bottom) / 2 < mark.bottom
    ]
    if not over:
        return False
    if holds(around(over), mark, HUG):
        return True
    covered = sum((min(piece.x1, mark.x1) - max(piece.x0, mark.x0)) * (piece.bottom - piece.top) for piece in over)
    return covered > LEAST_COVERED_SHARE * area(mark) and len({piece.base for piece in over}) >= LEAST_COVERING_LINES


def _is_frame(shape: Box, marks: Sequence[Box], pieces: Sequence[Piece]) -> bool:
    alone = all(holds(mark, shape, HUG) for mark in marks if near(mark, shape, HUG))
    return alone and any(holds_middle(shape, piece) for piece in pieces)


def with_symbols(pieces: Sequence[Piece], images: Sequence[Box]) -> tuple[list[Piece], list[Box]]:
    """The text with a character for each letter-sized image in its lines, and the images that are left.

    One that hangs before a line is a bullet. Any other, such as a pasted rupee sign, is marked as not read.
    """
    before: dict[int, Piece] = {}
    after: dict[int, Piece] = {}
    rest = []
    widest = WIDEST_SYMBOL * max((piece.size for piece in pieces), default=0)
    for image in images:
        lines = _lines_beside(image, pieces) if image.x1 - image.x0 < widest else []
        symbols = [(_symbol(image, line), line) for line in lines]
        # Word joins the bullets of lines that follow each other into one tall image.
        if not lines or (len(lines) > 1 and any(symbol.text != BULLET for symbol, _ in symbols)):
            rest.append(image)
            continue
        for symbol, _ in symbols:
            (before if symbol.x0 < pieces[symbol.order].x0 else after)[symbol.order] = symbol
    if not before and not after:
        return list(pieces), rest
    mixed = []
    for piece in pieces:
        spaced = piece._replace(spaced=True) if piece.order in before else piece
        mixed += filter(None, (before.get(piece.order), spaced, after.get(piece.order)))
    return [piece._replace(order=order) for order, piece in enumerate(mixed)], rest


def _lines_beside(image: Box, pieces: Sequence[Piece]) -> list[list[Piece]]:
    lines: dict[int, list[Piece]] = {}
    for piece in pieces:
        level = not piece.turn and image.top < (piece.top + piece.bottom) / 2 < image.bottom
        if level and image.x1 - image.x0 < WIDEST_SYMBOL * piece.size and near(image, piece, SYMBOL_REACH * piece.size):
            lines.setdefault(round(piece.base), []).append(piece)
    fits = sum(2 * line[0].size for line in lines.values()) > image.bottom - image.top
    return list(lines.values()) if fits else []


def _symbol(image: Box, line: Sequence[Piece]) -> Piece:
    beside = min(line, key=lambda piece: max(piece.x0 - image.x1, image.x0 - piece.x1))
    leads = all(
        piece.x0 - image.x1 > LEAST_BULLET_GAP * piece.size for piece in line if piece.x1 > image.x0 - piece.size
    )
    following = min((piece for piece in line if piece.x0 > image.x0), key=lambda piece: piece.x0, default=None)
    if leads and following and not following.text[0].isdigit():
        return following._replace(text=BULLET, x0=image.x0, start=image.x0, x1=image.x1, end=image.x1, spaced=True)
    return beside._replace(text=UNREAD, x0=image.x0, start=image.x0, x1=image.x1, end=image.x1, spaced=True)
