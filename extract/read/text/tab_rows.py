"""Puts the hard-wrapped rows of a tab table together again, by counting their tabs.

A line that the margin cannot have ended ends a row. The lines up to it are a stretch: one row, or several where a row
happened to fill its last line. A row that the count does not settle is `guessed`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from msgspec.structs import replace

from slipbook.extract.read.flow import is_closed
from slipbook.extract.read.text.margins import Margin, is_tight
from slipbook.extract.read.text.sources import Source, is_next_row, joined, may_continue, may_open, opens_row, runs_on
from slipbook.extract.read.text.stops import TAB_STOP, hidden_tabs, is_cut_across, with_tabs
from slipbook.extract.read.text.tables import is_tabular
from slipbook.model import Value

_RUNS_ON, _MAY_PART, _PARTS, _OPENS_ROW = range(4)
"""How much a break looks like the end of a cell or row, from the words beside it."""

_WIDTHS_TRIED = 4
_SHORTEST_CUT_LINE = 24

Stretch = list[Source]


class _Wrapping(Value, frozen=True):
    """Tabs are `lost` at breaks unless the wrapper kept its blanks, and anywhere if it `expanded` them to spaces."""

    lost: bool
    expanded: bool
    ragged: bool
    tight: bool


def whole_tab_rows(lines: Sequence[Source], margin: Margin | None) -> list[Source]:
    exact = margin is not None and margin.exact
    tight = is_tight(lines, exact=exact)
    ragged = margin is not None and not exact
    lost = margin is None or not (margin.marked or margin.cuts)
    # A wrapper that counts tab stops may write a space for a tab that is one column wide.
    hides = margin is not None and lost and (ragged or all(ruler.stops for ruler in margin.rulers))
    blocks = [list(group) for _, group in groupby(lines, key=lambda line: bool(line.text.strip(" ")))]
    rows: list[Source] = []
    for block, restored in zip(blocks, with_tabs(blocks), strict=True):
        if any(is_tabular(line.text) for line in restored or block):
            wrapping = _Wrapping(lost or bool(restored), hides or bool(restored), ragged, tight)
            rows += _with_lone_cells(_table(restored or block, wrapping))
        else:
            rows += [replace(line, guessed=True) for line in block] if exact and is_cut_across(block) else block
    return rows


def _table(block: list[Source], wrapping: _Wrapping) -> list[Source]:
    stretches = [block[:1]]
    for previous, line in pairwise(block):
        if _may_be_cut(previous, line.text, wrapping):
            stretches[-1].append(line)
        elif _breaks_off(previous.text, line.text):
            stretches[-1].append(replace(line, guessed=True))
        else:
            stretches.append([line])
    tabs = _tabs_in_a_row(stretches)
    rows: list[Source] = []
    for stretch in stretches:
        last = stretch is stretches[-1]
        if _count(stretch):
            rows += _rows(stretch, tabs, wrapping, last=last)
        elif tabs == 1 and wrapping.lost and rows and "\t" in rows[-1].text and not (last and wrapping.tight):
            # The only tab of a row of two cells may have stood at a break.
            text = _mended(stretch, tabs, wrapping)
            rows += [Source(text, guessed=True)] if "\t" in text else stretch
        else:
            rows += stretch
    if _width_is_a_guess(stretches, rows, tabs, wrapping):
        return [replace(row, guessed=True) if "\t" in row.text else row for row in rows]
    for index in range(1, len(rows)):
        if _are_halves(rows[index - 1], rows[index], tabs):
            rows[index - 1 : index + 1] = [replace(row, guessed=True) for row in rows[index - 1 : index + 1]]
    return rows


def _width_is_a_guess(stretches: list[Stretch], rows: list[Source], tabs: int, wrapping: _Wrapping) -> bool:
    """Whether every row may have lost a tab, so that two columns would pass for one."""
    if wrapping.expanded and any(row.guessed for row in rows):
        return True
    whole = [row for stretch in stretches for row in _cut(stretch, tabs)[0] if _count(row) == tabs]
    may_part = (any(_look(*pair) > _RUNS_ON for pair in pairwise(_parts(row, wrapping))) for row in whole)
    return wrapping.lost and tabs > 1 and all(may_part)


def _parts(row: Stretch, wrapping: _Wrapping) -> list[Source]:
    """The row, cut wherever a tab may have been lost."""
    return [Source(part) for piece in row for part in (hidden_tabs(piece.text) if wrapping.expanded else [piece.text])]


def _may_be_cut(previous: Source, line: str, wrapping: _Wrapping) -> bool:
    if line.startswith("\t") and not previous.text.endswith((" ", "\t")):
        return False
    return previous.full or (wrapping.ragged and previous.long)


def _breaks_off(previous: str, line: str) -> bool:
    """Whether a sentence in a cell goes on below, though no margin explains the break."""
    in_row = is_next_row(previous, line) or previous.endswith("\t")
    return not in_row and len(previous) >= _SHORTEST_CUT_LINE and runs_on(previous, line)


def _are_halves(above: Source, row: Source, tabs: int) -> bool:
    """Whether two lines that are each too short for a row may be one."""
    own = _count([above])
    breaks_off = len(above.text) >= _SHORTEST_CUT_LINE and 0 < own < tabs and own + _count([row]) <= tabs
    return _count([row]) < tabs and (breaks_off or (above.guessed and "\t" in above.text))


def _count(pieces: Sequence[Source]) -> int:
    return sum(piece.text.count("\t") for piece in pieces)


def _tabs_in_a_row(stretches: list[Stretch]) -> int:
    """The count that leaves fewest rows short and cuts fewest sentences. Of two as good, the commoner."""
    least = max(_count([piece]) for stretch in stretches for piece in stretch)
    totals = Counter(map(_count, stretches))
    tried = {least, *(n for total, _ in totals.most_common(_WIDTHS_TRIED) for n in (total, total // 2) if n >= least)}

    def faults(tabs: int) -> float:
        rows = [_cut(stretch, tabs)[0] for stretch in stretches if _count(stretch)]
        short = sum(_count(row) != tabs for cut in rows for row in cut)
        forced = sum(_OPENS_ROW - _look(above[-1], row[0]) for cut in rows for above, row in pairwise(cut))
        missed = sum(_look(*pair) == _OPENS_ROW for cut in rows for row in cut for pair in pairwise(row))
        return short + (forced + missed) / 2

    return min(tried, key=lambda tabs: (faults(tabs), -totals[tabs], tabs))


def _look(previous: Source, line: Source) -> int:
    if line.text.startswith("\t") and not previous.text.endswith(" "):
        return _OPENS_ROW
    closed = is_closed(previous.text) or previous.text.endswith("\t")
    if opens_row(line.text) and (closed or line.text[0].isdigit() or may_open(line.text)):
        return _OPENS_ROW
    if runs_on(previous.text, line.text) and not closed:
        return _RUNS_ON
    return _PARTS if closed else _MAY_PART


def _cut(stretch: Stretch, tabs: int) -> tuple[list[Stretch], bool]:
    """The pieces of each row, and whether each cut was made at the one break that looks most like a row's end."""
    rows: list[Stretch] = []
    start = count = last_tab = 0
    sure = True
    for index, piece in enumerate(stretch):
        own = _count([piece])
        if count + own > tabs:
            looks = {at: _look(stretch[at - 1], stretch[at]) for at in range(index, last_tab, -1)}
            end = max(looks, key=looks.__getitem__)
            sure = sure and (len(looks) == 1 or (list(looks.values()).count(looks[end]) == 1 and looks[end] >= _PARTS))
            rows.append(stretch[start:end])
            start, count = end, 0
        if own:
            count, last_tab = count + own, index
    return [*rows, stretch[start:]], sure


def _rows(stretch: Stretch, tabs: int, wrapping: _Wrapping, *, last: bool) -> Iterator[Source]:
    """A paragraph may stand against the table, above its first row or below its `last`."""
    tabbed = [index for index, piece in enumerate(stretch) if "\t" in piece.text]
    start = next((at for at in range(tabbed[0], 0, -1) if stretch[at - 1].text.rstrip().endswith((":", ":-"))), 0)
    end = next((at for at in range(tabbed[-1] + 1, len(stretch)) if _is_apart(stretch, at, last=last)), len(stretch))
    rows, sure = _cut(stretch[start:end], tabs)
    tail = list(pairwise(stretch[tabbed[-1] :]))
    if last and wrapping.tight and any(_look(*pair) >= _PARTS for pair in tail):
        sure = False
    if any(_count(row) < tabs and _may_be_short(row, wrapping, alone=len(rows) == 1) for row in rows):
        sure = False
    yield from stretch[:start]
    for row in rows:
        text = _mended(row, tabs, wrapping) if wrapping.lost else joined([piece.text for piece in row])
        yield Source(text, guessed=not sure or any(piece.guessed for piece in row))
    yield from stretch[end:]


def _is_apart(stretch: Stretch, at: int, *, last: bool) -> bool:
    """Whether a piece after a row's last tab is a line of its own, such as a label whose empty cells were trimmed."""
    previous, piece = stretch[at - 1], stretch[at]
    if previous.text.endswith("\t") or not may_continue(piece.text):
        return not previous.full or not may_continue(piece.text)
    return not last and is_closed(previous.text) and at == len(stretch) - 1 and _is_lone_cell(piece.text)


def _may_be_short(row: Stretch, wrapping: _Wrapping, *, alone: bool) -> bool:
    """Whether the wrapping may be why a row has too few cells."""
    near_the_margin = row[-1].spare is not None and row[-1].spare < TAB_STOP
    return not alone or wrapping.expanded or (wrapping.lost and (len(row) > 1 or near_the_margin))


def _mended(row: Stretch, tabs: int, wrapping: _Wrapping) -> str:
    """The row, with the tabs that it lacks proposed for the places that look most like a cell's end."""
    if _count(row) >= tabs:
        return joined([piece.text for piece in row])
    pieces = _parts(row, wrapping)
    looks = {at: _look(pieces[at - 1], pieces[at]) for at in range(1, len(pieces))}
    best = sorted((at for at in looks if looks[at] > _RUNS_ON), key=lambda at: -looks[at])[: tabs - _count(row)]
    return joined([f"\t{piece.text}" if at in best else piece.text for at, piece in enumerate(pieces)])


def _is_lone_cell(text: str) -> bool:
    return "\t" not in text and text[:1].isupper() and not is_closed(text) and len(text.split()) <= 2


def _with_lone_cells(rows: list[Source]) -> list[Source]:
    """A label that runs down the first column, `Replaced` above `as`, is in the table though its tabs were trimmed."""
    return [
        replace(row, text=f"{row.text}\t")
        if _is_lone_cell(row.text) and "\t" in above.text and "\t" in below.text and below.text[0].islower()
        else row
        for above, row, below in zip([Source(""), *rows], rows, [*rows[1:], Source("")], strict=False)
    ]
