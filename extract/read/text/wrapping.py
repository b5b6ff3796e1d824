"""Undoes double spacing, and the breaks that a wrapper has left a sure sign of."""

import re
from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from slipbook.extract.read.encoding import normalise
from slipbook.extract.read.text.margins import Margin
from slipbook.extract.read.text.sources import Source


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
    if not (margin.exact and (source.full or (margin.marked and source.long and line.endswith(" ")))):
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
