"""Turns grids into tables, and joins the pieces of one that runs over pages."""

import re
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from slipbook.extract.book.labels import follows, read_label
from slipbook.extract.book.text import Inset, Item, Text
from slipbook.extract.pages import Grid, GridCell, lines_of
from slipbook.model import Cell, Figure, Place, Row, Table
from slipbook.model.content import block_lines, row_text

HEADER_WORDS = 12
MAX_HEADER_ROWS = 3
SAME_EDGE = 12.0  # points

_SERIAL = re.compile(r"\(?(?:\d{1,3}[a-z]?|[ivxl]{1,6}|[a-z])[.)]?", re.I)
_FINISHED = re.compile(r"[.;:?!][’”\"')]?$")


def table_of(grid: Grid, read_cell: Callable[[GridCell], list[Item]], file: str) -> Inset:
    """A grid as a table. A grid inside a cell becomes lines of that cell."""
    history: list[str] = []
    width = max(map(len, grid.rows))
    rows = tuple(
        tuple(_cell(cell, read_cell(cell), history) for cell in row) + (Cell(),) * (width - len(row))
        for row in grid.rows
    )
    header_rows = grid.header_rows or _header_rows(grid, rows)
    return Inset(Table(rows, header_rows, grid.ruled, Place(file, grid.page, grid.box)), history)


def _cell(cell: GridCell, items: list[Item], history: list[str]) -> Cell:
    lines: list[str] = []
    figures: list[Figure] = []
    for item in items:
        history += item.history
        if isinstance(item, Text):
            if lines and (item.wrap > 1 or (item.wrap and not read_label(item.words))):
                lines[-1] += f" {item.words}"
            elif item.words:
                lines.append(item.words)
        elif isinstance(item.block, Figure):
            figures.append(item.block)
        else:
            lines += block_lines([item.block])
    return Cell("\n".join(lines), cell.across, cell.down, cell.covered, tuple(figures))


def _header_rows(grid: Grid, rows: Sequence[Row]) -> int:
    texts = [cell.text for cell in rows[0] if cell.text]
    if len(rows) < 2 or len(texts) < 2 or _SERIAL.fullmatch(texts[0]) or _starts_step(texts[0]):
        return 0
    if texts[0][0].islower() or any(cell.figures for cell in rows[0]):
        return 0
    runs = [run for cell in grid.rows[0] for line in lines_of(cell.elements) for run in line.runs if run.text.strip()]
    short = all(len(text.split()) <= HEADER_WORDS and not text[0].isdigit() for text in texts)
    if not (short or all(run.bold for run in runs)):
        return 0
    return min(max(cell.down for cell in rows[0]), MAX_HEADER_ROWS, len(rows) - 1)


def _starts_step(text: str) -> bool:
    label = read_label(text)
    return label is not None and not text.lower().startswith("s. ")


def joined(first: Table, second: Table, *, paged: bool) -> Table | None:
    """The two as one table if the second continues the first. `paged` says that a page break lies between them."""
    repeated = _repeated_rows(first, second)
    if not (paged or repeated or _counts_on(first, second)):
        return None
    rest = second.rows[repeated:]
    if len(first.rows[0]) != len(second.rows[0]):
        return None
    if not repeated and not _counts_on(first, second) and _starts_afresh(first, second):
        return None
    if rest and _is_broken(first, rest[0]):
        return replace(first, rows=(*_mended(first.rows, rest[0]), *rest[1:]))
    if rest and repeated and _serial(rest[0]) == "1" and any(map(_serial, first.rows)) and not paged:
        return None
    header_rows = first.header_rows or (repeated if row_text(second.rows[0]) else 0)
    return replace(first, rows=first.rows + rest, header_rows=header_rows)


def _flat(row: Row) -> str:
    return "".join(filter(str.isalnum, row_text(row).lower()))


def _repeated_rows(first: Table, second: Table) -> int:
    """How many opening rows of the second piece are empty or repeat the header."""
    count = 0
    for index, row in enumerate(second.rows[:MAX_HEADER_ROWS]):
        empty = index == 0 and not row_text(row) and not any(cell.figures for cell in row)
        if not (empty or (index < len(first.rows) and _flat(row) and _flat(row) == _flat(first.rows[index]))):
            break
        count += 1
    return count


def _serial(row: Row) -> str:
    return row[0].text.strip("().") if _SERIAL.fullmatch(row[0].text) else ""


def _follows(before: str, after: str) -> bool:
    return follows(read_label(f"({before})"), read_label(f"({after})"))


def _counts_on(first: Table, second: Table) -> bool:
    last = next(filter(None, map(_serial, reversed(first.rows))), "")
    return _follows(last, next(filter(None, map(_serial, second.rows)), ""))


def _starts_afresh(first: Table, second: Table) -> bool:
    """Whether the second has a header of its own: it counts from 1 again, or holds pictures of its own."""
    if any(cell.figures for row in second.rows for cell in row):
        return True
    return bool(second.header_rows) and (
        next(filter(None, map(_serial, second.rows)), "") == "1" or first.ruled != second.ruled
    )


def _is_broken(first: Table, row: Row) -> bool:
    """Whether the row that opens a page is the rest of the row that closed the one before."""
    body = first.rows[first.header_rows :]
    filled = [(index, cell.text) for index, cell in enumerate(row) if cell.text]
    if not body or not filled or _serial(row):
        return False
    if any(text[0].islower() and not _starts_step(text) and _open_cell(body, index) for index, text in filled):
        return True
    if _serial(body[-1]) and not row[0].text:
        return not any(_follows(_serial(body[-1]), text.split(" ")[0].strip("().")) for _, text in filled)
    steps = sum(any(_starts_step(cell.text) for cell in above) for above in body) * 2 > len(body)
    return steps and all(body[-1][index].text and not _starts_step(text) for index, text in filled)


def _open_cell(body: Sequence[Row], column: int) -> bool:
    cell = next((row[column] for row in reversed(body) if not row[column].covered), Cell())
    return bool(cell.text) and not _FINISHED.search(cell.text)


def _mended(rows: tuple[Row, ...], rest: Row) -> tuple[Row, ...]:
    mended = list(rows)
    for column, cell in enumerate(rest):
        if not (cell.text or cell.figures):
            continue
        index = next((i for i in range(len(rows) - 1, -1, -1) if not rows[i][column].covered), len(rows) - 1)
        above = mended[index][column]
        seam = "\n" if _FINISHED.search(above.text) or _starts_step(cell.text) else " "
        text = f"{above.text}{seam}{cell.text}".strip()
        whole = replace(above, text=text, figures=above.figures + cell.figures, covered=False)
        mended[index] = (*mended[index][:column], whole, *mended[index][column + 1 :])
    return tuple(mended)


def tidied(table: Table) -> Table:
    """Moves a row's label back to the column of labels, where it slipped into the next cell that has words."""
    rows, last = list(table.rows), ""
    for index, row in enumerate(rows):
        column = next((i for i, cell in enumerate(row) if cell.text), 0)
        label = read_label(row[column].text) if column and last and not row[0].covered else None
        if label and label.shape and _follows(last, label.parts[0]):
            text = row[column].text
            cells = [replace(row[0], text=text[: label.end]), *row[1:]]
            cells[column] = replace(row[column], text=text[label.end :].strip())
            rows[index] = tuple(cells)
        last = _serial(rows[index]) or last
    return replace(table, rows=tuple(rows))
