"""Undoes double spacing and the hard wrapping of prose, so that every copy of a text gives the same lines."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise

from msgspec.structs import replace

from slipbook.extract.read.encoding import normalise
from slipbook.extract.read.flow import is_closed
from slipbook.extract.read.text.margins import Margin, is_tight
from slipbook.extract.read.text.sources import BULLET, GAP, OWN_LINE, Source, joined, may_continue, may_open, runs_on

_FURNITURE_LINES = 2
# Too short to underline the full line above it.
_OMISSION = re.compile(r"[-_]{3,12}")


def single_spaced(lines: Sequence[str]) -> list[str]:
    """Drops one blank line from each gap, if every line is followed by one."""
    if any(first.strip() and second.strip() for first, second in pairwise(lines)):
        return list(lines)
    kept: list[str] = []
    blanks = 0
    for line in lines:
        blanks = 0 if line.strip() else blanks + 1
        if blanks % 2 == 0:
            kept.append(line)
    return kept


def sources_of(lines: Sequence[str], margin: Margin | None) -> list[Source]:
    """The lines in plain characters, measured as the wrapper saw them, and joined wherever it left a sure sign."""
    plain = normalise("\n".join(lines)).split("\n")
    if margin is None:
        return [Source(line) for line in plain]
    lines = lines if len(lines) == len(plain) else plain
    sources: list[Source] = []
    pieces: list[str] = []
    for (line, following), text in zip(pairwise([*lines, ""]), plain, strict=True):
        source = margin.measured(line, following)
        pieces.append(text)
        if not _is_surely_cut(source, following, margin):
            is_writers = not margin.is_flush(line) if margin.cuts else margin.marked and line[-1:] not in " \t"
            sources.append(Source("".join(pieces)) if is_writers else replace(source, text="".join(pieces)))
            pieces = []
    return sources


def _is_surely_cut(source: Source, following: str, margin: Margin) -> bool:
    line = source.text
    if not (margin.exact and source.full):
        return False
    if margin.cuts and margin.is_flush(line):
        return not (following.startswith("\t") or (line[-1] in "|.;:" and not following[0].isalnum()))
    if margin.is_flush(line) and _is_broken_word(line, following, margin):
        return True
    # Two spaces are also Markdown's own line break.
    return margin.marked and line.endswith(" ") and (not line.endswith("  ") or following.startswith(" "))


def _is_broken_word(line: str, following: str, margin: Margin) -> bool:
    """A word longer than a line is cut anywhere. A table's rule is left to the count of its pipes."""
    word = re.split("[ \t]", line)[-1] + re.split("[ \t]", following)[0]
    if line[-1].isspace() or any(ruler.room(word) >= 0 for ruler in margin.rulers):
        return False
    if margin.marked:
        return len(line.split()) == 1 and "||" not in word
    return "|" not in word and bool(re.search(r"\w", line))


def page_edges(sources: Sequence[Source]) -> set[str]:
    """The first and last few lines of a page."""
    filled = [source.text for source in sources if source.text.strip()]
    return {*filled[:_FURNITURE_LINES], *filled[-1:]}


def unwrapped(
    lines: Sequence[Source], margin: Margin | None, furniture: Container[str], *, spaced: bool
) -> list[Source]:
    """Nothing is joined to a line in `furniture`, which may be a running head or foot."""
    if margin and not margin.exact and spaced and not is_tight(lines, exact=False):
        lines = [replace(line, spare=-1) if line.long and not is_closed(line.text) else line for line in lines]
    listed = not spaced or any(
        above.text.strip() and not above.full and (may_open(line.text) or BULLET.match(line.text))
        for above, line in pairwise(lines)
    )
    groups: list[list[Source]] = []
    for previous, line in pairwise([Source(""), *lines]):
        continues = _continues(previous, line.text, listed=listed)
        if continues and (previous.text in furniture or line.text in furniture or GAP.search(previous.text)):
            continues = None
        if continues and (spaced or not is_closed(previous.text) or runs_on(previous.text, line.text)):
            groups[-1].append(line)
        else:
            groups.append([replace(line, opens=None if continues is None else not continues)])
    return [
        replace(group[0], text=joined([line.text for line in group]), guessed=any(line.guessed for line in group))
        for group in groups
    ]


def _continues(previous: Source, line: str, *, listed: bool) -> bool | None:
    """Whether `line` is the rest of `previous`. A text is `listed` if some clause of it has no blank line above."""
    if previous.full and _OMISSION.fullmatch(line) and not is_closed(previous.text):
        return True
    if not may_continue(line) or OWN_LINE.match(previous.text):
        return False
    if runs_on(previous.text, line) and (previous.full or (previous.long and not may_open(line))):
        return True
    if not previous.full:
        return False
    may_end = listed or is_closed(previous.text) or previous.text.endswith((",", " and", " or"))
    return None if may_end and may_open(line) else True
