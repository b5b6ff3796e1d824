"""Undoes double spacing and hard wrapping, so that every copy of a text gives the same lines."""

import re
from collections.abc import Container, Sequence
from itertools import accumulate, groupby, pairwise

from slipbook.extract.read import limits
from slipbook.extract.read.flow import has_label, is_closed
from slipbook.model import Value

# "- 22 -" is a page number.
BULLET = re.compile(r"\s*[-*+•] +(?=\S)(?!\d{1,4} -\s*$)")
_OWN_LINE = re.compile(r"\s*(?:#{1,6} |\||!\[|[-=_*]{3,}\s*$)")
_GAP = re.compile(r"\S {3,}\S")
# Whether such a line starts a provision or is a wrapped cross-reference shows only from the run of numbers.
_MAY_OPEN = re.compile(
    r"[\s*_]*(?:[GS] ?\.? ?R[ .:-]{0,3}\d|\d+[.(]|\d{3,5} +[A-Z][a-z]|\([\w.]{1,6}\)"
    r"|(?:Notes?|NOTE|Provided|Explanation|Exception)\b"
    r"|(?=[A-Z])(?i:chapter|section|part|appendix|annexure|para|rule)[\s–-]{1,3}(?:\d|[A-Z]{1,5}\b))"
)
_AWAITS_NUMBER = re.compile(r"\b(?:nos?|para|rule|clause|[GS]\.?R)\.? ?$", re.IGNORECASE)
_UNFINISHED = re.compile(r" (?:in|under|of|the|per|vide|see)$")
_TAIL = 12
_FURNITURE_LINES = 2
_MARGINS = range(30, 161)
_OVERLONG_SHARE = 0.02
_MIN_RUN_ON_SHARE = 0.04
# Text taken from proportional print has ragged lengths: a line this near the margin may be a full one.
_NEARLY_FULL = 0.75
_MIN_BLANK_SHARE = 0.1


class Source(Value, frozen=True):
    """A line as its writer meant it. It is `unsure` if the margin, not the writer, may have begun it."""

    text: str
    unsure: bool = False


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


def whole_rows(lines: Sequence[str]) -> list[str]:
    """Joins the pieces of the rows of a pipe table that a margin has cut."""
    rows: list[str] = []
    for filled, group in groupby(lines, key=lambda line: bool(line.strip())):
        block = list(group)
        piped = [index for index, line in enumerate(block) if filled and "|" in line]
        first = next((index for index in piped if block[index].lstrip().startswith("|")), len(block))
        last = piped[-1] + 1 if first < len(block) else first
        rows += [*block[:first], *_rejoined(block[first:last]), *block[last:]]
    return rows


def _rejoined(pieces: list[str]) -> list[str]:
    """Rows end where their pipes add up to one count. Pieces that add up to none are left as they are."""
    if all(piece.lstrip().startswith(("|", "+")) for piece in pieces):
        return pieces
    totals = list(accumulate(piece.count("|") - piece.count("\\|") for piece in pieces))
    breaks = {
        total: index + 1
        for index, (total, piece, after) in enumerate(zip(totals, pieces, [*pieces[1:], "|"], strict=True))
        if piece.rstrip().endswith("|") and after.lstrip().startswith("|")
    }
    for pipes in (total for total in breaks if 1 < total <= limits.MAX_COLUMNS and totals[-1] % total == 0):
        ends = [breaks.get(total, 0) for total in range(pipes, totals[-1] + 1, pipes)]
        if all(ends):
            return [" ".join(pieces[start:end]) for start, end in pairwise([0, *ends])]
    return pieces


def whole_tab_rows(lines: Sequence[str], margin: int | None) -> list[str]:
    """Joins the pieces of the rows of a tab table that the margin has cut. One overlong row shows that none was."""
    if margin is None or any("\t" in line and len(line.rstrip()) > margin + _TAIL for line in lines):
        return list(lines)
    rows: list[str] = []
    for previous, line in pairwise(["", *lines]):
        in_row = bool(rows) and "\t" in rows[-1].strip(" ") and not previous.endswith("\t")
        if in_row and line.strip() and _is_rest_of_row(previous, line, margin):
            rows[-1] = f"{rows[-1].rstrip(' ')} {line.lstrip(' ')}"
        else:
            rows.append(line)
    return rows


def _is_rest_of_row(previous: str, line: str, margin: int) -> bool:
    full = len(previous.expandtabs()) + 1 + len(line.split()[0]) > margin
    if "\t" in line.rstrip():
        return full and "\t" not in previous and not line.startswith("\t") and not is_closed(previous)
    return full and _may_continue(line) and not has_label(line) and not _MAY_OPEN.match(line)


def margin_of(lines: Sequence[str]) -> int | None:
    """The width at which the text was wrapped, or None if its lines are whole paragraphs."""
    prose = [line if _is_prose(line) else "" for line in lines]
    lengths = sorted(len(line.rstrip()) for line in prose if line.strip())
    if not lengths:
        return None
    margin = lengths[-1 - int(_OVERLONG_SHARE * len(lengths))]
    if margin not in _MARGINS:
        return None
    run_on = sum(
        len(first) >= _NEARLY_FULL * margin and not is_closed(first) and _may_continue(second) and not has_label(second)
        for first, second in pairwise(prose)
    )
    return margin if run_on >= max(2, _MIN_RUN_ON_SHARE * len(lengths)) else None


def page_edges(lines: Sequence[str]) -> set[str]:
    """The first and last few lines of a page."""
    filled = [line for line in lines if line.strip()]
    return {*filled[:_FURNITURE_LINES], *filled[-1:]}


def unwrapped(lines: Sequence[str], margin: int | None, furniture: Container[str]) -> list[Source]:
    """Nothing is joined to a line in `furniture`, which may be a running head or foot."""
    if margin is None:
        return [Source(line) for line in lines]
    spaced = sum(not line.strip() for line in lines) > _MIN_BLANK_SHARE * len(lines)
    groups: list[tuple[list[str], bool]] = []
    for previous, line in pairwise(["", *lines]):
        continues = _continues(previous, line, margin, spaced)
        if continues and (previous in furniture or line in furniture or _GAP.search(previous)):
            continues = None
        if continues:
            pieces = groups[-1][0]
            pieces[-1] = pieces[-1].rstrip(" ") + ("" if re.search(r"\w-$", previous[-2:]) else " ")
            pieces.append(line.lstrip(" "))
        else:
            groups.append(([line], continues is None))
    return [Source("".join(pieces), unsure) for pieces, unsure in groups]


def _is_prose(line: str) -> bool:
    return "\t" not in line.strip() and not _OWN_LINE.match(line) and not _GAP.search(line)


def _may_continue(line: str) -> bool:
    return bool(line.strip()) and not _OWN_LINE.match(line) and not BULLET.match(line)


def _continues(previous: str, line: str, margin: int, spaced: bool) -> bool | None:
    """Whether `line` is the rest of `previous`. `spaced` says that blank lines part this text's paragraphs."""
    length = len(previous.rstrip(" "))
    if not previous.strip() or length > margin or not _may_continue(line) or _OWN_LINE.match(previous):
        return False
    if "\t" in line or "\t" in previous.strip():
        return False
    full = length + 1 + len(line.split()[0]) > margin
    if not full and (length < _NEARLY_FULL * margin or is_closed(previous) or not line.lstrip()[0].islower()):
        return False
    tail = previous.rstrip()[-_TAIL:]
    if full and (_UNFINISHED.search(tail) or (_AWAITS_NUMBER.search(tail) and line.lstrip()[0].isdigit())):
        return True
    if has_label(line) or _MAY_OPEN.match(line):
        return None
    return True if spaced or not is_closed(previous) else None
