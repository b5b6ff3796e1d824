"""Takes apart the grids that only position text, so that the provisions inside them are read."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from slipbook.extract.book.labels import read_label, read_number
from slipbook.extract.pages import Element, Grid, GridCell, Line, Run

SENTENCE_WORDS = 10


def unboxed(elements: Iterable[Element]) -> Iterator[Element]:
    """A grid of one cell is a frame round text; one with rule numbers beside sentences is a typist's hanging indent."""
    for element in elements:
        if not isinstance(element, Grid):
            yield element
        elif sum(map(len, element.rows)) <= 1:
            yield from unboxed(inner for row in element.rows for cell in row for inner in cell.elements)
        elif _is_layout(element):
            yield from unboxed(inner for row in element.rows for inner in _run_together(row))
        else:
            yield element


def _is_layout(grid: Grid) -> bool:
    if grid.header_rows:
        return False
    rules = sentences = 0
    for row in grid.rows:
        texts = [text for cell in row if (text := cell.text.strip())]
        if not all(map(_is_label, texts[:-1])):
            return False
        if len(texts) > 1:
            rules += _is_rule_number(texts[0]) or (not grid.ruled and texts[0].endswith(")"))
            sentences += texts[-1].count(" ") >= SENTENCE_WORDS or texts[-1].endswith((".", ";"))
    return rules > 0 and sentences * 2 >= rules


def _is_rule_number(text: str) -> bool:
    number = read_number(text)
    return number is not None and number.end == len(text) and (len(number.parts) > 1 or len(number.parts[0]) > 2)


def _is_label(text: str) -> bool:
    label = read_label(text)
    return _is_rule_number(text) or (label is not None and label.end == len(text))


def _run_together(row: Sequence[GridCell]) -> list[Element]:
    """The row's last cell, with the labels before it put at the start of its first line."""
    *labels, last = [cell for cell in row if cell.text.strip()] or [GridCell()]
    pictures = [element for cell in row if not cell.text.strip() for element in cell.elements]
    elements = list(last.elements)
    starts = [element for cell in labels for element in cell.elements if isinstance(element, Line)]
    if starts and isinstance(first := elements[0], Line):
        runs = [run for line in starts for run in (*line.runs, Run(" ", line.runs[-1].bold if line.runs else False))]
        box = starts[0].box.union(first.box) if starts[0].box and first.box else first.box
        elements[0] = replace(first, runs=(*runs, *first.runs), box=box, opens=True)
        starts = []
    return [_on_page(element) for element in (*starts, *elements, *pictures)]


def _on_page(element: Element) -> Element:
    """In a cell, an indent is measured from the cell's edge."""
    return replace(element, indent=element.box.x0) if isinstance(element, Line) and element.box else element
