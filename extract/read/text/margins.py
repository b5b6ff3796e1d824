"""Finds the margin at which a text was wrapped, and which lines it may have ended."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec.structs import replace

from slipbook.extract.read.flow import has_label, is_closed
from slipbook.extract.read.text.sources import GAP, OWN_LINE, Source, may_continue, may_open, runs_on
from slipbook.model import Value

_WIDTHS = range(30, 161)
_OVERLONG_SHARE = 0.02
_MIN_RUN_ON_SHARE = 0.04
_MAX_UNEXPLAINED_SHARE = 0.1
# Text taken from proportional print has ragged lengths: a line this near the margin may be a full one.
_NEARLY_FULL = 0.75
_MIN_PARAGRAPHS = 4
_MIN_UNCLOSED_BREAKS = 3
_BLANK = re.compile(r"([ \t])")


class Margin(Value, frozen=True):
    """How a text was wrapped.

    Wrappers differ in whether a tab reaches to the next of the `stops`, and whether they count `in_bytes`. The margin
    is `exact` if lines were filled as far as they would go. It is `marked` if the blank at each break was left at the
    line's end, and it `cuts` if it breaks words too.
    """

    width: int = 0
    stops: bool = False
    in_bytes: bool = False
    exact: bool = False
    marked: bool = False
    cuts: bool = False

    def length(self, text: str) -> int:
        text = text.encode("utf-8", "replace").decode("latin-1") if self.in_bytes else text
        return len(text.expandtabs() if self.stops else text)

    def measured(self, line: str, following: str) -> Source:
        length = self.length(line.rstrip())
        if not line.strip(" ") or not following.strip(" ") or (length > self.width and " " in line.strip()):
            return Source(line)
        # A wrapper that keeps the blank after a word needs room for that too.
        if line.endswith((" ", "\t")):
            longer = line + "".join(_BLANK.split(following, maxsplit=1)[:2])
        else:
            longer = f"{line} {_BLANK.split(following.lstrip(), maxsplit=1)[0]}"
        return Source(line, self.width - self.length(longer), long=length >= _NEARLY_FULL * self.width)


def margin_of(lines: Sequence[str]) -> Margin | None:
    """None if the lines are whole paragraphs."""
    breaks = [(first, second) for first, second in pairwise(lines) if first.strip() and second.strip()]
    unclosed = [pair for pair in breaks if _may_be_cut(*pair)]
    fits = [(_fit(margin, unclosed), margin) for margin in _candidates(lines)] if unclosed else []
    (explained, _), margin = max(fits, key=lambda fit: fit[0], default=((0, 0), Margin()))
    if explained and _is_wrapped(margin, lines, breaks, unclosed):
        return _with_marks(margin, breaks, unclosed)
    return _ragged(lines)


def _candidates(lines: Sequence[str]) -> Iterator[Margin]:
    """The longest line gives the width. Tables and headings are often left whole, so it is also sought without them."""
    worded = [line for line in lines if " " in line.strip()]
    for measure in (Margin(), Margin(stops=True), Margin(stops=True, in_bytes=True)):
        for sample in (worded, filter(_is_prose, worded)):
            width = max((measure.length(line.rstrip()) for line in sample), default=0)
            if width in _WIDTHS:
                yield replace(measure, width=width, exact=True)


def _may_be_cut(line: str, following: str) -> bool:
    """Whether the line stops short of a sentence's end. One row of a table above another says nothing."""
    rows = "\t" in following.strip() and line.strip().count("\t") == following.strip().count("\t")
    if rows or line.endswith(("\t", "|")):
        return False
    return runs_on(line, following) or (not is_closed(line) and may_continue(following) and not may_open(following))


def _fit(margin: Margin, unclosed: Sequence[tuple[str, str]]) -> tuple[int, int]:
    """How many of the breaks the margin explains, or none if too many long lines break off short of it."""
    sources = [(margin.measured(*pair), pair) for pair in unclosed]
    explained = sum(source.full for source, _ in sources)
    short = sum(source.long and not source.full and runs_on(*pair) for source, pair in sources)
    return explained if short <= _MAX_UNEXPLAINED_SHARE * explained else 0, margin.width


def _is_wrapped(
    margin: Margin, lines: Sequence[str], breaks: Sequence[tuple[str, str]], unclosed: Sequence[tuple[str, str]]
) -> bool:
    """The longest line of any text is full, so one break counts only if it is plainly no writer's."""
    full = [pair for pair in unclosed if margin.measured(*pair).full]
    filled = sum(bool(line.strip()) for line in lines)
    if len(full) < _MIN_RUN_ON_SHARE * sum(margin.length(line) >= _NEARLY_FULL * margin.width for line in lines):
        return False
    if len(full) >= _MIN_UNCLOSED_BREAKS or any(runs_on(*pair) or re.search(r"\S $", pair[0]) for pair in full):
        return True
    return filled - len(breaks) >= _MIN_PARAGRAPHS and not is_tight(
        [margin.measured(*p) for p in pairwise([*lines, ""])]
    )


def is_tight(sources: Sequence[Source]) -> bool:
    """Whether the writer ever began a paragraph of plain prose with no blank line above it."""
    return any(
        not line.full and _is_prose(line.text) and _is_prose(following.text) and line.text.strip()
        for line, following in pairwise(sources)
        if may_continue(following.text) and not may_open(following.text) and not runs_on(line.text, following.text)
    )


def _with_marks(margin: Margin, breaks: Sequence[tuple[str, str]], unclosed: Sequence[tuple[str, str]]) -> Margin:
    cut = [pair for pair in unclosed if margin.measured(*pair).full and runs_on(*pair)]
    cut = cut or [pair for pair in unclosed if margin.measured(*pair).full]
    if all(line.endswith(" ") or " " not in line for line, _ in cut):
        stray = any(re.search(r"\S $", pair[0]) and not margin.measured(*pair).full for pair in breaks)
        return replace(margin, marked=not stray)
    flush = all(margin.length(line) == margin.width for line, _ in cut)
    blank_beside = any(line.endswith(" ") or re.match(r" \S", following) for line, following in cut)
    return replace(margin, cuts=flush and blank_beside)


def _ragged(lines: Sequence[str]) -> Margin | None:
    """The margin of a text that was wrapped by eye, in a proportional font, or to even out its lines."""
    prose = [line if _is_prose(line) else "" for line in lines]
    lengths = sorted(len(line.rstrip()) for line in prose if line.strip())
    width = lengths[-1 - int(_OVERLONG_SHARE * len(lengths))] if lengths else 0
    run_on = sum(
        len(first) >= _NEARLY_FULL * width and not is_closed(first) and may_continue(second) and not has_label(second)
        for first, second in pairwise(prose)
    )
    return Margin(width) if width in _WIDTHS and run_on >= max(2, _MIN_RUN_ON_SHARE * len(lengths)) else None


def _is_prose(line: str) -> bool:
    return "\t" not in line.strip() and not OWN_LINE.match(line) and not GAP.search(line)
