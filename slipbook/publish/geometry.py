"""The sizes of pictures, and column widths for paper, where nothing sizes a table by itself quickly enough."""

import struct

from slipbook.publish.marking import Grid

POINTS_PER_PIXEL = 0.75
_PNG_SIZE = slice(16, 24)
CELL_PADDING = 9
SPARE_LETTERS = 1
"""Capitals and bold type are wider than the average letter."""
LONGEST_WORD = 18
"""A longer word may break."""


def fitted(
    png: bytes, most_wide: float, most_high: float, printed: tuple[float, float] = (0, 0)
) -> tuple[float, float]:
    """A picture's size in points: as `printed` where that is known, and less if it would not fit."""
    across, down = struct.unpack(">II", png[_PNG_SIZE])
    width, height = printed if all(printed) else (across * POINTS_PER_PIXEL, down * POINTS_PER_PIXEL)
    scale = min(1, most_wide / width, most_high / height)
    return round(width * scale, 2), round(height * scale, 2)


def column_widths(grid: Grid, room: float, letter: float) -> list[float]:
    """Each column gets its longest word, and then a share of the rest by how much text it has. All in points."""
    count = max((len(row.cells) for row in grid.rows), default=0)
    least, wanted = [letter + CELL_PADDING] * count, [letter + CELL_PADDING] * count
    for row in grid.rows:
        for start, marked in enumerate(row.cells):
            text, cell = "".join(span.text for span in marked.spans), marked.cell
            figure = max((min(figure.width or room / count, room) for figure in cell.figures), default=0)
            word = (min(max(map(len, text.split()), default=0), LONGEST_WORD) + SPARE_LETTERS) * letter
            line = (max(map(len, text.split("\n"))) + SPARE_LETTERS) * letter
            for column in range(start, min(start + cell.across, count)):
                least[column] = max(least[column], max(word, figure / 2) / cell.across + CELL_PADDING)
                wanted[column] = max(wanted[column], max(min(line, room), figure) / cell.across + CELL_PADDING)
    if sum(wanted) <= room:
        return wanted
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
