"""The content of a page or a cell, arranged as grids, pictures and lines in reading order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from slipbook.extract.pages import Element, Grid, GridCell, Picture
from slipbook.extract.read.pdf.figures import Figure, find_figures
from slipbook.extract.read.pdf.geometry import area, around, common, holds, holds_middle, rounded
from slipbook.extract.read.pdf.glyphs import ASKEW
from slipbook.extract.read.pdf.lattice import NARROWEST_CELL, Lattice, Span, lattice_of, networks
from slipbook.extract.read.pdf.lines import Setting, lines_from, rows_of, text_of, turned_line, turned_rows
from slipbook.extract.read.pdf.pieces import Piece
from slipbook.model import Box

DEEPEST_NESTING = 4
WIDE_TABLE = 0.5
MOSTLY = 0.8

Snapshot = Callable[[Box], str]
"""Keeps a picture of that part of the page and gives its key."""


@dataclass
class Content:
    """`edges` are straight rules; `marks` are images and every other kind of drawing."""

    pieces: list[Piece] = field(default_factory=list)
    edges: list[Box] = field(default_factory=list)
    marks: list[Box] = field(default_factory=list)


def arrange(content: Content, setting: Setting, snapshot: Snapshot, depth: int = 0) -> tuple[Element, ...]:
    blocks: list[Element] = []
    for network in networks(content.edges) if depth < DEEPEST_NESTING else ():
        if any(holds(_box(block), around(network), NARROWEST_CELL) for block in blocks):
            continue
        lattice = lattice_of(network)
        if lattice and _is_table(lattice, content, setting.frame):
            cells, content = _share_out(content, lattice)
            blocks.append(_grid(lattice, cells, setting, snapshot, depth))
    figures = find_figures(content.marks, content.edges, content.pieces)
    blocks += [_picture(figure, setting, snapshot) for figure in figures]
    labels = {piece.order for figure in figures for piece in figure.pieces}
    pieces = [piece for piece in content.pieces if piece.order not in labels]
    rows = rows_of(piece for piece in pieces if not piece.turn)
    return _in_order(lines_from(rows, setting), blocks, pieces, setting)


def _box(element: Element) -> Box:
    return element.box or Box(0, 0, 0, 0)


def _in_order(
    lines: Sequence[Element], blocks: Sequence[Element], pieces: Sequence[Piece], setting: Setting
) -> tuple[Element, ...]:
    """Turned lines stay together, ahead of the text beside them; a slanting watermark comes after everything."""
    turned = turned_rows(pieces)
    if not blocks and not turned:
        return tuple(lines)
    placed = [((_box(line).top + _box(line).bottom) / 2, line) for line in lines]
    placed += [(_box(block).top, block) for block in sorted(blocks, key=lambda block: _box(block).x0)]
    for row in turned:
        beside = [other.top for other in turned if other.top < row.bottom and row.top < other.bottom]
        height = min(beside, default=row.top) if len(lines) > 1 else setting.frame.top
        placed.append((float("inf") if row.pieces[0].turn == ASKEW else height, turned_line(row, setting)))
    return tuple(element for _, element in sorted(placed, key=lambda entry: entry[0]))


def _is_table(lattice: Lattice, content: Content, frame: Box) -> bool:
    """One column is a page border or boxed paragraphs; cells that a drawing runs across are part of the drawing."""
    if len(lattice.xs) < 3:
        return False
    box, owners = lattice.box, lattice.owners()
    worded = {owners[lattice.position(piece)] for piece in content.pieces if holds_middle(box, piece)}
    if len(worded) > max(len(lattice.spans) / 2, 1):
        return True
    marks = [mark for mark in content.marks if area(common(mark, box)) and not holds(mark, box)]
    astride = [m for m in marks if area(common(m, lattice.box_of(owners[lattice.position(m)]))) < MOSTLY * area(m)]
    if len(astride) > len(worded) / 2:
        return False
    return len(worded) > 1 or box.x1 - box.x0 > WIDE_TABLE * (frame.x1 - frame.x0)


def _share_out(content: Content, lattice: Lattice) -> tuple[dict[Span, Content], Content]:
    """What lies in each cell, and what lies outside them all."""
    box, owners = lattice.box, lattice.owners()
    cells, rest = {span: Content() for span in lattice.spans}, Content()
    for piece in content.pieces:
        inside = piece.turn != ASKEW and holds_middle(box, piece)
        (cells[owners[lattice.position(piece)]] if inside else rest).pieces.append(piece)
    for mark in content.marks:
        inside = area(common(box, mark)) > MOSTLY * area(mark)
        (cells[owners[lattice.position(mark)]] if inside else rest).marks.append(mark)
    for edge in content.edges:
        if not holds(box, edge, NARROWEST_CELL):
            rest.edges.append(edge)
            continue
        span = owners[lattice.position(edge)]
        if _clear_of_border(edge, lattice.box_of(span)):
            cells[span].edges.append(common(edge, lattice.box_of(span)))
    return cells, rest


def _clear_of_border(edge: Box, cell: Box) -> bool:
    if edge.top == edge.bottom:
        return cell.top + NARROWEST_CELL <= edge.top <= cell.bottom - NARROWEST_CELL
    return cell.x0 + NARROWEST_CELL <= edge.x0 <= cell.x1 - NARROWEST_CELL


def _grid(lattice: Lattice, cells: dict[Span, Content], setting: Setting, snapshot: Snapshot, depth: int) -> Grid:
    rows = [[GridCell(covered=True)] * (len(lattice.xs) - 1) for _ in lattice.ys[1:]]
    for span, content in cells.items():
        box = rounded(lattice.box_of(span))
        elements = arrange(content, setting._replace(frame=box), snapshot, depth + 1)
        across, down = span.end_column - span.column, span.end_row - span.row
        rows[span.row][span.column] = GridCell(elements, across, down, box=box)
    return Grid(tuple(map(tuple, rows)), setting.page, rounded(lattice.box))


def _picture(figure: Figure, setting: Setting, snapshot: Snapshot) -> Picture:
    box = rounded(figure.box)
    width, height = round(box.x1 - box.x0, 2), round(box.bottom - box.top, 2)
    return Picture(snapshot(box), setting.page, box, text_of(figure.pieces), width, height)
