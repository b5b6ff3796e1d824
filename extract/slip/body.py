"""Walks through a paper once, and sorts its elements into items and the text around them."""

import re
from collections import deque
from collections.abc import Sequence
from itertools import islice

from slipbook.extract.pages import Element, Grid, Line, Picture, lines_of
from slipbook.extract.slip import noise
from slipbook.extract.slip.columns import cells_of
from slipbook.extract.slip.grammar import read_instruction
from slipbook.extract.slip.items import Item
from slipbook.extract.slip.lines import Account, after, is_finished, opening_text, text_of
from slipbook.extract.slip.numbers import leading_label
from slipbook.extract.slip.openings import Opening, opening_at
from slipbook.extract.slip.outline import Outline
from slipbook.extract.slip.scope import is_complete, numbers_of
from slipbook.extract.slip.sidebyside import SideBySide
from slipbook.extract.slip.stacked import is_stacked, marker_in, stacked_address, take_stacked, without_label_scraps
from slipbook.extract.slip.tokens import PAGE
from slipbook.model import Doubt, Kind, Role, Series, find_citations

_PAGE_ALONE = re.compile(rf"\W*{PAGE}\W*", re.IGNORECASE)
_LEADS_ON = re.compile(r"(?i)(?:as\s+(?:below|under|follows)|:)[\s.…:–-]*$")
_WRAPPED_LABEL = Doubt("extent", "The 'as' of the label 'Replaced as' may have wrapped into the wording.", ("as",))
_LOOK_AHEAD = 24
_MOST_BOX_COLUMNS = 3


class Body:
    """`items` in order; `head` is what stands before the first, `between` and `tail` the rest of what is in none."""

    def __init__(self, elements: Sequence[Element], account: Account) -> None:
        self.items: list[Item] = []
        self.head: list[Element] = []
        self.between: list[Element] = []
        self.tail: list[Element] = []
        self._account = account
        self._signed = noise.signatures(elements)
        self._waiting: deque[Element | Item] = deque(elements)
        self._tables = SideBySide(account)
        self._outline = Outline()
        self._open: Item | None = None
        self._paused: Item | None = None
        self._above = ""
        self._closed = self._continued = self._attached = False
        while self._waiting:
            self._step(self._waiting[0])

    def _step(self, unit: Element | Item) -> None:
        if isinstance(unit, Line) and not self._passes_over(unit):
            self._line(unit)
            return
        self._waiting.popleft()
        if isinstance(unit, Item):
            self._tabled(unit)
        elif isinstance(unit, Grid):
            self._grid(unit)
        elif isinstance(unit, Picture) and not self._signature_follows(unit):
            self._content(unit)

    def _passes_over(self, line: Line) -> bool:
        """Furniture and signatures, which can stand in the middle of a rule."""
        text = line.text.strip()
        if noise.REPLACEMENT_PAGE.fullmatch(text) and not (self._open and self._open.awaits_wording):
            self._attached, self._open = (
                self._closed or not self.items,
                self._open if line.furniture and not self._closed else None,
            )
            self._outside(line)
        elif id(line) in self._signed:
            self._paused, self._open, self._continued = self._open or self._paused, None, False
            self._closed = self._closed or bool(self.items)
            self._outside(line)
        elif _is_furniture(line):
            self._account.mark([line], Role.FURNITURE)
            self._continued = self._continued or bool(noise.CONTINUED.fullmatch(text))
        else:
            return False
        return True

    def _signature_follows(self, picture: Picture) -> bool:
        following = self._waiting[0] if self._waiting else None
        small = 0 < picture.height < 100
        return small and isinstance(following, Line) and id(following) in self._signed

    def _line(self, line: Line) -> None:
        lines = self._lines_ahead()
        item = self._open
        if self._attached:
            self._outside(line)
        elif item and item.awaits_wording and _PAGE_ALONE.fullmatch(line.text):
            self._account.mark([line], Role.INSTRUCTION)
        elif noise.is_series_heading(line.text):
            self._tables.series, self._tables.band = noise.series_named(line.text) or Series.NONE, None
            self._open = None
            self._outside(line)
        elif self._turns(lines):
            return
        elif opening := opening_at(lines, item, self._outline, self._above, self._grid_follows(len(lines))):
            self._opened(opening, lines)
            return
        elif self._frames(lines):
            self._open = self._paused = None
            self._outside(line)
        else:
            self._content(line)
        self._waiting.popleft()
        self._above = line.text

    def _lines_ahead(self) -> list[Line]:
        lines = []
        for unit in islice(self._waiting, _LOOK_AHEAD):
            if not isinstance(unit, Line) or id(unit) in self._signed:
                break
            if not _is_furniture(unit):
                lines.append(unit)
        return lines

    def _grid_follows(self, count: int) -> bool:
        units = (unit for unit in self._waiting if not (isinstance(unit, Line) and _is_furniture(unit)))
        grid = next(islice(units, count, None), None)
        return isinstance(grid, Grid) and (self._tables.claims(grid, in_wording=True) or is_stacked(grid, None))

    def _consume(self, lines: list[Line], end: int) -> list[Line]:
        """Takes the lines up to a position in their text as instruction; what is left of the last goes back."""
        rest = after(lines, end)
        taken = lines[: len(lines) - len(rest) + (bool(rest) and rest[0] is not lines[-len(rest)])]
        for line in taken:
            while (unit := self._waiting.popleft()) is not line:
                self._account.mark([unit] if isinstance(unit, Line) else [], Role.FURNITURE)
        if len(taken) + len(rest) > len(lines) and not re.fullmatch(r"(?i)\W*(?:and|or)?\W*", text_of(rest[:1])):
            self._waiting.appendleft(rest[0])
        self._account.mark(taken, Role.INSTRUCTION)
        self._above = ""
        return taken

    def _turns(self, lines: list[Line]) -> bool:
        """A label such as "Existing" or "Replaced as" turns the open item from one wording to the other."""
        item, marker = self._open, marker_in(lines[0].text)
        if item is None or marker is None or item.new or (marker.old and item.old):
            return False
        own = [a.key for order in item.orders for a in (order.target, order.new_address) if a] or [
            a.key for a in item.addresses
        ]
        if item.awaits_wording and own and any(a.key not in own and is_complete(a) for a in marker.addresses):
            return False
        if not marker.clear and (
            read_instruction(opening_text(lines), item.subject) or not (marker.old or item.quoting)
        ):
            return False
        if not marker.clear and not (
            lines[0].text[marker.end :][:1].isupper()
            or leading_label(lines[0].text[marker.end :])
            or lines[0].text[marker.end :][:1].isdigit()
        ):
            return False
        if not item.awaits_wording and not item.quoting and not marker.old:
            return False
        item.sources += self._consume(lines, marker.end)
        item.quoting, item.compared, item.turned = marker.old, item.compared or marker.old, not marker.old
        if not item.orders and re.match(r"(?i)\s*new\b", lines[0].text) and not item.old:
            item.compared = True
        if not marker.clear and not re.search(r"(?i)\bas\s*$", lines[0].text[: marker.end]):
            wrapped = [self._waiting.popleft() for _ in self._lines_ahead()[:3]]
            elements = [unit for unit in wrapped if isinstance(unit, Line)]
            self._account.mark(elements, Role.WORDING)
            mended = without_label_scraps(list(elements), item.subject)
            if not marker.old and text_of(mended) == text_of(elements) and re.search(r"\bas\b", text_of(elements)):
                item.doubts.append(_WRAPPED_LABEL)
            self._waiting.extendleft(mended[::-1])
        return True

    def _opened(self, opening: Opening, lines: list[Line]) -> None:
        instruction, item = opening.instruction, self._open
        taken = self._consume(lines, opening.end) if opening.end else []
        joins = item is not None and opening.label is None and not item.new
        if item and joins and instruction and not item.orders and instruction.orders:
            item.quoting = False
        elif (
            item
            and joins
            and instruction
            and not instruction.orders
            and not item.old
            and (item.orders or not item.addresses)
        ):
            item.sources += taken
            item.addresses = item.addresses or [instruction.scope] if instruction.scope else item.addresses
            return
        else:
            if item and item.orders and item.awaits_wording and len(item.orders) == 1:
                self._outline.hold(item.subject)
            holds = instruction is None or not instruction.orders
            name = self._outline.enter(opening.label, instruction.scope if instruction else None, holds=holds)
            if item and opening.label is None and (opening.same_line or item.awaits_wording):
                name = name or item.label
            item = self._begun(Item(name, series=self._tables.series))
            item.addresses = [instruction.scope] if instruction and instruction.scope else []
            self._tables.last = None
        item.sources += taken
        item.doubts += opening.doubts
        item.quoting = item.compared = opening.quotes or (item.compared and item.quoting)
        if instruction:
            item.obey(instruction, opening.text)
            if item.orders and item.subject:
                self._outline.leave(item.subject)
        elif not opening.end:
            self._above = lines[0].text
            self._content(lines[0])
            self._waiting.popleft()

    def _begun(self, item: Item) -> Item:
        (self.between if self.items else self.head).extend(self.tail)
        self.tail = []
        item.afterword = self._closed
        self.items.append(item)
        self._open, self._paused = item, None
        return item

    def _tabled(self, row: Item) -> None:
        """A row that cites no rule gives its wording to the instruction above the table."""
        item = self._open
        self._above = ""
        if item and row.in_cells and item.awaits_wording and item.subject and row.addresses in ([], [item.subject]):
            row.label, row.orders, row.addresses = item.label or row.label, item.orders, row.addresses or item.addresses
            row.said, row.sources, row.force = item.said, item.sources + row.sources, item.force
            self.items.pop()
        self._outline = Outline()
        self._begun(row)
        if row.in_cells:
            self._open = None
        elif row.addresses:
            self._outline.hold(row.addresses[0])

    def _grid(self, grid: Grid) -> None:
        item = self._open
        in_wording = item is not None and bool(item.orders or item.new)
        self._above = ""
        if self._attached:
            self._outside(grid)
        elif self._tables.claims(grid, in_wording=in_wording):
            if item and item.addresses and not in_wording and not numbers_of(item.addresses[0]):
                self._tables.band, self._open = item.addresses[0], None
            self._waiting.extendleft(list(self._tables.unfold(grid))[::-1])
        elif is_stacked(grid, item) or (item and item.compared and item.quoting and _has_label_column(grid)):
            if item is None or item.new:
                item = self._begun(Item(None, list(stacked_address(grid)), self._tables.series))
            take_stacked(grid, item, self._account)
        elif _is_boxed_prose(grid) or (
            item is None
            and not self.items
            and not self._closed
            and len(grid.rows[0]) <= _MOST_BOX_COLUMNS
            and len(self.tail) < _LOOK_AHEAD
        ):
            self._waiting.extendleft(list(_unboxed(grid, self._account))[::-1])
        elif len(text_of([grid])) < 200 and (signed := noise.signatures(list(lines_of([grid])))) and not grid.ruled:
            self._signed |= {id(line) for line in lines_of([grid])} | signed
            self._waiting.extendleft(list(lines_of([grid]))[::-1])
        else:
            self._content(grid)

    def _frames(self, lines: list[Line]) -> bool:
        """Whether a closing formula, a list of addressees or a preamble begins here."""
        text = " ".join(line.text for line in lines[:3])
        begins = not self._above or is_finished(self._above) or lines[0].opens or text[:1].isupper()
        if not begins or (
            self._open
            and self._open.awaits_wording
            and not self._open.enclosed
            and not noise.is_copy_list(lines[0].text)
            and self._open.announces
        ):
            return False
        if noise.is_closing(text) or noise.is_copy_list(lines[0].text):
            self._closed = self._closed or bool(self.items)
            return True
        if noise.is_preamble(text):
            cited = [c.address for c in find_citations(text) if c.address.steps[0].kind is Kind.APPENDIX]
            self._tables.series = noise.series_named(text) or Series.NONE
            self._tables.band = (
                cited[0] if len(cited) == len(list(find_citations(text))) == 1 and len(cited[0].steps) == 1 else None
            )
            self._closed = False
            return True
        return noise.is_hindi_instruction(lines[0].text)

    def _content(self, element: Element) -> None:
        """Wording goes to the open item, to one that a signature interrupted, or to a cell that leads on to it."""
        last = self.items[-1] if self.items else None
        if self._open is None and self._paused and self._continued:
            self._open, self._closed = self._paused, False
        elif (
            self._open is None and last and last.in_cells and not self.tail and _LEADS_ON.search(text_of(last.new[-2:]))
        ):
            self._open, self._tables.last = last, None
        if self._open is None:
            self._outside(element)
        else:
            if not self._open.orders and not self._open.new and not self._open.old:
                self._outline.release()
            self._account.mark([element], Role.WORDING)
            self._open.take(element)

    def _outside(self, element: Element) -> None:
        self._account.mark([element], Role.FRAME)
        self.tail.append(element)


def _is_furniture(line: Line) -> bool:
    text = line.text.strip()
    return line.furniture or not text or noise.is_stamp(text) or (line.rotated and not leading_label(text))


def _has_label_column(grid: Grid) -> bool:
    return len(grid.rows[0]) == 2 and all(
        len(row[0].text.split()) <= 3 and not leading_label(row[0].text) and not row[0].text.isdigit()
        for row in grid.rows
    )


def _is_boxed_prose(grid: Grid) -> bool:
    """Whether the grid only frames instructions, with or without a tag beside each."""
    for cells in cells_of(grid):
        filled = [cell for cell in cells if cell.elements]
        if 0 < len(filled) <= _MOST_BOX_COLUMNS:
            text = opening_text(max(filled, key=lambda cell: len(cell.text)).elements)
            label = leading_label(text)
            instruction = read_instruction(text[label.end if label else 0 :])
            if instruction and any(
                not order.implied and order.subject and is_complete(order.subject) for order in instruction.orders
            ):
                return True
    return False


def _unboxed(grid: Grid, account: Account) -> list[Element | Item]:
    units: list[Element | Item] = []
    for cells in cells_of(grid):
        for cell in cells:
            text = cell.text.strip()
            label = leading_label(text if len(text) > 3 else f"{text.rstrip('.)')}.")
            if len(cells) > 1 and cell is cells[0] and label and (label.is_tag or label.end >= len(text)):
                account.mark(cell.elements, Role.INSTRUCTION)
                units.append(Item(label.text, spots=[(grid.page, cell.box)]))
            else:
                units += cell.elements
    return units
