"""Tables with no rules: where they start and end, how they go on over a page, and where their rows part."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from slipbook.extract.read.pdf.columns import ALIGNED, LONGEST_DROP, all_gutters, channels, climbs, parts_columns
from slipbook.extract.read.pdf.geometry import around
from slipbook.extract.read.pdf.lattice import Lattice, Span
from slipbook.extract.read.pdf.lines import Row
from slipbook.extract.read.pdf.strips import Gutter, Phrase, Strip, abreast, column_of, strip_of
from slipbook.model import Box

PADDING = 2.5
MARGIN = 0.1
LOW_ON_PAGE = 0.7
MOST_FURNITURE_ROWS = 3
MOST_BAND_ROWS = 2
LEAST_LONE_ROWS = 4
# In ems.
FURNITURE_DROP = 1.7
PARAGRAPH_DROP = 2.7
DEEPEST_INDENT = 5.0
LINE_DROP = 1.4

PAGE_MARK = re.compile(r"[-–( ]*(?:page )?\d{1,4}(?: ?(?:of|/) ?\d{1,4})?[-–) ]*|\(?cont(?:d|inued)?\b.{0,16}", re.I)
STEP = re.compile(r"\(?\d{1,3}[.)]|\([ivx]{1,5}\)")


@dataclass(frozen=True)
class Columns:
    """A table's gutters, and the places at which its text has begun."""

    gutters: tuple[Gutter, ...]
    starts: frozenset[float]
    x0: float
    x1: float

    def fitted(self, phrases: Sequence[Phrase]) -> "Columns | None":
        """With these phrases in it, or None if one lies across a gutter."""
        gutters = tuple(filter(None, (gutter.narrowed(phrases) for gutter in self.gutters)))
        if len(gutters) < len(self.gutters):
            return None
        starts = self.starts | {phrase.x0 for phrase in phrases}
        return Columns(gutters, starts, min(self.x0, phrases[0].x0), max(self.x1, phrases[-1].x1))

    def knows(self, phrase: Phrase) -> bool:
        return any(abs(start - phrase.x0) < ALIGNED for start in self.starts)

    def indent(self, phrase: Phrase) -> float:
        column = column_of(phrase, self.gutters)
        return phrase.x0 - (self.gutters[column - 1].x1 if column else self.x0)


@dataclass(frozen=True)
class Stretch:
    """The rows of a table; `end` is not one of them."""

    start: int
    end: int
    columns: Columns


@dataclass
class Carry:
    """The columns of a table that reached the foot of the page before, which the next page may go on with."""

    columns: Columns | None = None


def find_borderless(
    rows: Sequence[Row],
    blocks: Sequence[Box],
    rules: Sequence[Box],
    page: Box | None = None,
    carry: Carry | None = None,
) -> list[Lattice]:
    """`blocks` are the ruled grids and pictures among the rows. `page` and `carry` are given for a whole page."""
    strips = _body([strip_of(row) for row in rows], page)
    found: list[Stretch] = []
    if carry and carry.columns:
        found += _resumed(strips, 0, carry.columns, blocks, MOST_FURNITURE_ROWS)
    while stretch := _next_table(strips, found[-1].end if found else 0, blocks):
        found += [stretch, *_resumed(strips, stretch.end, stretch.columns, blocks, MOST_BAND_ROWS)]
    if carry and page:
        at_foot = found and len(strips) - found[-1].end <= 1
        low = at_foot and strips[found[-1].end - 1].row.bottom > LOW_ON_PAGE * page.bottom
        carry.columns = found[-1].columns if low else None
    return [_lattice(strips[stretch.start : stretch.end], stretch.columns, blocks, rules) for stretch in found]


def _body(strips: list[Strip], page: Box | None) -> list[Strip]:
    """Without the running head and foot, which often happen to fit a column."""
    if page is None:
        return strips
    first, last = 0, len(strips)
    for index, (above, below) in enumerate(pairwise(strips), start=1):
        apart = below.row.base - above.row.base > FURNITURE_DROP * below.row.size
        high, low = above.row.bottom < MARGIN * page.bottom, below.row.top > (1 - MARGIN) * page.bottom
        if index <= MOST_FURNITURE_ROWS and apart and above.row.bottom < 0.75 * MARGIN * page.bottom:
            first = index if len(above.phrases) < 3 else first
        if index == 1 and (apart or high) and _is_page_mark(above):
            first = index
        if len(strips) - index <= MOST_FURNITURE_ROWS and apart and (low or _is_page_mark(below)):
            last = (
                min(last, index) if _is_page_mark(below) or below.row.top > (1 - 0.75 * MARGIN) * page.bottom else last
            )
    return strips[first:last]


def _is_page_mark(strip: Strip) -> bool:
    return len(strip.phrases) == 1 and bool(PAGE_MARK.fullmatch(strip.phrases[0].text))


def _next_table(strips: Sequence[Strip], start: int, blocks: Sequence[Box]) -> Stretch | None:
    """The first table from `start` on."""
    rest = strips[start:]
    for channel in sorted(channels(rest), key=lambda channel: (channel.start, -channel.end)):
        first, size = start + channel.start, rest[channel.start].row.size
        end = _reach(strips, first, start + channel.end, channel.gutter, blocks)
        tiers = [abreast(strips[:end], index) for index in range(first, end)]
        if not parts_columns(tiers, channel.gutter, size):
            continue
        gutters = all_gutters(tiers, channel.gutter, size)
        stretch = _follow(strips, first, Columns(tuple(gutters), frozenset(), tiers[0][0].x0, tiers[0][-1].x1), blocks)
        if gutters and stretch.end - stretch.start > 1:
            return _with_rows_above(strips, stretch, start)
    return None


def _reach(strips: Sequence[Strip], start: int, end: int, gutter: Gutter, blocks: Sequence[Box]) -> int:
    walls = (index for index in range(start + 1, end) if _walled(strips[index - 1], strips[index], [gutter], blocks))
    return next(walls, end)


def _between(above: Strip, below: Strip, blocks: Sequence[Box]) -> list[Box]:
    return [block for block in blocks if above.row.base < block.top and block.bottom < below.row.base]


def _walled(above: Strip, below: Strip, gutters: Sequence[Gutter], blocks: Sequence[Box]) -> bool:
    return any(b.x0 < gutter.x0 and gutter.x1 < b.x1 for b in _between(above, below, blocks) for gutter in gutters)


def _drop(above: Strip, below: Strip, blocks: Sequence[Box]) -> float:
    taken = sum(block.bottom - block.top for block in _between(above, below, blocks))
    return (below.row.base - above.row.base - taken) / below.row.size


def _follow(strips: Sequence[Strip], start: int, columns: Columns, blocks: Sequence[Box]) -> Stretch:
    """As far as the rows keep to the columns, less what trails after the table: a signature, a short sentence."""
    sure, trailing, latest = Stretch(start, start, columns), False, -1
    for index in range(start, len(strips)):
        strip = strips[index]
        fitted = columns.fitted(strip.phrases)
        drop = _drop(strips[index - 1], strip, blocks) if index > start else 0
        if not fitted or drop > LONGEST_DROP or (drop and _walled(strips[index - 1], strip, columns.gutters, blocks)):
            break
        used = {column_of(phrase, fitted.gutters) for phrase in abreast(strips, index)}
        if strip.first < latest or (
            len(used) > 1 and (drop < PARAGRAPH_DROP or any(map(columns.knows, strip.phrases)))
        ):
            trailing = False
        elif drop and not _goes_on(strip, strips[index - 1], drop, columns):
            trailing = True
        columns, latest = fitted, max(latest, strip.last)
        if not trailing:
            sure = Stretch(start, index + 1, columns)
    return sure


def _goes_on(strip: Strip, above: Strip, drop: float, columns: Columns) -> bool:
    """Whether a row with text in one column only still belongs to the table."""
    phrase, size = strip.phrases[0], strip.row.size
    if column_of(phrase, columns.gutters) == 0 and drop > FURNITURE_DROP:
        return drop < PARAGRAPH_DROP and columns.knows(phrase) and bool(STEP.match(phrase.text))
    in_place = columns.knows(phrase) or -size < columns.indent(phrase) < DEEPEST_INDENT * size
    return drop < LINE_DROP or (drop < PARAGRAPH_DROP and in_place)


def _with_rows_above(strips: Sequence[Strip], stretch: Stretch, limit: int) -> Stretch:
    """Where cells are centred or sit on the row's foot, the tallest starts above the others but is written later."""
    while stretch.start > limit:
        above, top = strips[stretch.start - 1], strips[stretch.start]
        fitted = stretch.columns.fitted(above.phrases)
        earliest = min(strip.first for strip in strips[stretch.start : stretch.end])
        in_cell = above.last > earliest or (above.last + 1 == top.first == earliest and _drop(above, top, ()) < 1)
        if not fitted or not in_cell or _drop(above, top, ()) > PARAGRAPH_DROP:
            break
        stretch = Stretch(stretch.start - 1, stretch.end, fitted)
    return stretch


def _resumed(strips: Sequence[Strip], start: int, columns: Columns, blocks: Sequence[Box], skip: int) -> list[Stretch]:
    """The same table again, after a running head or a band row, though some of its columns may now be empty."""
    found: list[Stretch] = []
    index = start
    while index < min(start + skip + 1, len(strips)):
        stretch = _follow(strips, index, columns, blocks)
        if stretch.end > index and _same_table(strips[index : stretch.end], columns, alone=index <= 1 and not start):
            found.append(stretch)
            index, start, columns, skip = stretch.end, stretch.end, stretch.columns, MOST_BAND_ROWS
        else:
            index += 1
    return found


def _same_table(strips: Sequence[Strip], columns: Columns, *, alone: bool) -> bool:
    """At the head of a page, the rest of one cell can stand `alone`."""
    known = {column_of(p, columns.gutters) for strip in strips for p in strip.phrases if columns.knows(p)}
    opening = {column_of(phrase, columns.gutters) for phrase in strips[0].phrases if columns.knows(phrase)}
    if not alone:
        return len(known) > 1 and (len(opening) > 1 or climbs([s.phrases for s in strips], columns.gutters[-1]))
    return bool(known - {0}) or (bool(known) and len(strips) >= LEAST_LONE_ROWS)


def _lattice(strips: Sequence[Strip], columns: Columns, blocks: Sequence[Box], rules: Sequence[Box]) -> Lattice:
    box = around(strip.row for strip in strips)
    xs = [columns.x0 - PADDING, *(gutter.x1 - PADDING for gutter in columns.gutters), columns.x1 + PADDING]
    # A row starts at its first line, so that a picture or grid at the foot of a cell stays in the row above.
    cuts = [max(b.row.top - 1, (a.row.base + b.row.top) / 2) for a, b in _row_breaks(strips, columns, rules)]
    hung = [b for b in blocks if b.top < box.bottom + PARAGRAPH_DROP * strips[-1].row.size and box.bottom < b.bottom]
    inside = [
        b.bottom for b in hung if any(x0 - 2 * PADDING < b.x0 and b.x1 < x1 + 2 * PADDING for x0, x1 in pairwise(xs))
    ]
    ys = [box.top, *cuts, max([box.bottom, *inside])]
    spans = [Span(r, c, r + 1, c + 1) for r in range(len(ys) - 1) for c in range(len(xs) - 1)]
    return Lattice(xs, ys, spans)


def _row_breaks(strips: Sequence[Strip], columns: Columns, rules: Sequence[Box]) -> Iterator[tuple[Strip, Strip]]:
    tiers = [strip.phrases for strip in strips]
    by_cell = any(climbs(tiers, gutter, labels=True) for gutter in columns.gutters)
    written = [(phrase.first, column_of(phrase, columns.gutters)) for tier in tiers for phrase in tier]
    places = iter(written)
    entries = [[next(places) for _ in tier] for tier in tiers]
    latest = list(accumulate(map(max, entries), max))
    earliest = list(accumulate(map(min, reversed(entries)), min))[::-1]
    filled = {column for _, column in entries[0]}
    for index, (above, below) in enumerate(pairwise(strips), start=1):
        used = {column for _, column in entries[index]}
        (before, column_before), (after, column_after) = latest[index - 1], earliest[index]
        ruled = any(
            above.row.base < r.top == r.bottom < below.row.base and r.x1 - r.x0 > (columns.x1 - columns.x0) / 2
            for r in rules
        )
        stepped = len(columns.gutters) == 1 and len(filled) == 1 and bool(STEP.match(below.phrases[0].text))
        if before < after and (
            ruled or stepped or (column_after != column_before and (by_cell or not _wraps(above, below, used, filled)))
        ):
            yield above, below
            filled = set()
        filled |= used


def _wraps(above: Strip, below: Strip, used: set[int], filled: set[int]) -> bool:
    """In a table typed line by line with tabs, whether this line goes on with the entries above it."""
    if _drop(above, below, ()) > FURNITURE_DROP or not used <= filled:
        return False
    return (min(used) > min(filled) and len(filled) > 2) or all(
        phrase.text[0].islower() and not phrase.is_label for phrase in below.phrases[:1]
    )
