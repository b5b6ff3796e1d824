"""Tables that only arrange a page: boxes around prose items, letterheads, signature blocks."""

from collections.abc import Iterator

from slipbook.extract.pages import Element, Grid, GridCell, lines_of
from slipbook.extract.slip import noise
from slipbook.extract.slip.columns import cells_of
from slipbook.extract.slip.grammar import read_instruction
from slipbook.extract.slip.items import Item
from slipbook.extract.slip.lines import Account, opening_text, text_of
from slipbook.extract.slip.numbers import Label, leading_label
from slipbook.model import Role

_MOST_COLUMNS = 3
_LONGEST_SIGNATURE = 200


def is_narrow(grid: Grid) -> bool:
    return all(len(cells) <= _MOST_COLUMNS for cells in cells_of(grid))


def is_signature(grid: Grid) -> bool:
    return not grid.ruled and len(text_of([grid])) < _LONGEST_SIGNATURE and bool(noise.signatures([*lines_of([grid])]))


def is_boxed_prose(grid: Grid) -> bool:
    """Whether the grid frames instructions, with or without a tag beside each."""
    for cells in cells_of(grid):
        filled = [cell for cell in cells if cell.elements]
        if 0 < len(filled) <= _MOST_COLUMNS:
            text = opening_text(max(filled, key=lambda cell: len(cell.text)).elements)
            label = leading_label(text)
            instruction = read_instruction(text[label.end if label else 0 :])
            if instruction and instruction.names_a_rule:
                return True
    return False


def unboxed(grid: Grid, account: Account) -> Iterator[Element | Item]:
    """The cells' contents in reading order. A tag in the first column opens an item."""
    for cells in cells_of(grid):
        if len(cells) > 1 and (label := _tag(cells[0])):
            account.mark(cells[0].elements, Role.INSTRUCTION)
            yield Item(label.text, spots=[(grid.page, cells.pop(0).box)])
        for cell in cells:
            yield from cell.elements


def _tag(cell: GridCell) -> Label | None:
    text = cell.text.strip()
    label = leading_label(f"{text}." if text.isalnum() else text)
    return label if label and (label.is_tag or label.end >= len(text)) else None
