"""Reads a strip as words, each with its place, its confidence, its weight and whether it is struck out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from slipbook.extract.read.scan.lines import Strip
from slipbook.extract.read.scan.models import LINE_HEIGHT, Letter, Pixels, recognise
from slipbook.extract.read.scan.sheet import INK, bar

# Lengths are in pixels of the strip.
_MIN_STRIKE = 40
_MAX_STRIKE_THICKNESS = 7
_STRUCK_SHARE = 0.6
_SURE_SPACE = 15
_LIKELY_SPACE = 9
_SOME_ODDS = 0.02
_EVEN_ODDS = 0.5
_HUGS_LEFT = ".,;:)]’”%"
_HUGS_RIGHT = "([‘“"


@dataclass(frozen=True)
class Word:
    """`corners` are two opposite points in the region. `stroke` is the width of the pen, in pixels of the sheet."""

    text: str
    confidence: float
    corners: Pixels
    stroke: float
    struck: bool


def read_words(strip: Strip) -> list[Word]:
    image, struck = _unstruck(strip.image)
    letters = recognise(image)
    inked = (image[LINE_HEIGHT // 5 : -LINE_HEIGHT // 6] < INK).any(axis=0)
    blanks = np.flatnonzero(np.diff(inked, prepend=True, append=True)).reshape(-1, 2).tolist()
    cuts, spans = [0], [0]
    for index, (before, after) in enumerate(pairwise(letters), 1):
        gap, middle = _widest_gap(blanks, before.x, after.x)
        if _is_space(before, after, gap):
            cuts.append(index)
            spans.append(middle)
    words = []
    for (first, last), (left, right) in zip(
        pairwise([*cuts, len(letters)]), pairwise([*spans, len(inked)]), strict=True
    ):
        columns = left + np.flatnonzero(inked[left:right])
        span = slice(columns[0], columns[-1] + 1) if columns.size else slice(min(left, len(inked) - 1), right + 1)
        if last > first:
            words.append(_word(letters[first:last], strip, image, span, struck[span].mean() > _STRUCK_SHARE))
    return words


def _word(letters: Sequence[Letter], strip: Strip, image: Pixels, span: slice, struck: bool) -> Word:
    x, y, half = strip.x[span], float(strip.y[span].mean()), strip.height / 3
    darkness = 255 - image[LINE_HEIGHT // 4 : -LINE_HEIGHT // 4, span].astype(np.float32)
    edges = np.hypot(*np.gradient(np.pad(darkness, ((0, 0), (2, 2))))).sum()
    return Word(
        "".join(letter.text for letter in letters),
        round(min(letter.confidence for letter in letters), 3),
        np.array([(x[0], y - half), (x[-1], y + half)]),
        float(2 * darkness.sum() / max(edges, 1)) * strip.height / LINE_HEIGHT,
        bool(struck),
    )


def _widest_gap(blanks: list[list[int]], start: float, end: float) -> tuple[int, int]:
    """The width and the middle of the widest blank that lies between two letters' places."""
    gaps = [(b - a, (a + b) // 2) for a, b in blanks if start < (a + b) / 2 <= end]
    return max(gaps, default=(0, int(start + end) // 2))


def _is_space(before: Letter, after: Letter, gap: int) -> bool:
    """The network often omits a space, so the paper has a say. A narrow `1` or `.` stands in a wide gap of its own."""
    if after.space >= _EVEN_ODDS:
        return True
    if (
        after.text in _HUGS_LEFT
        or before.text in _HUGS_RIGHT
        or (after.text.isdigit() and before.text in "0123456789.")
    ):
        return gap > _SURE_SPACE and after.space > _SOME_ODDS
    return gap >= (_LIKELY_SPACE if after.space > _SOME_ODDS else _SURE_SPACE)


def _unstruck(image: Pixels) -> tuple[Pixels, Pixels]:
    """The strip with any strike-through lifted from between the letters, and the columns that it crossed."""
    ink = (image < INK).astype(np.uint8)
    level = cv2.morphologyEx(
        cv2.dilate(ink, np.ones((2, 1), np.uint8)), cv2.MORPH_OPEN, bar(_MIN_STRIKE, 1), borderValue=(0,)
    )
    count, labels, stats, centres = cv2.connectedComponentsWithStats(level)
    strike = np.zeros(image.shape, bool)
    for label in range(1, count):
        left, _, width, _, area = stats[label]
        row, reach = round(centres[label][1]), area // width // 2 + 3
        above, below = (
            ink[np.clip(row + offset, 0, LINE_HEIGHT - 1), left : left + width] for offset in (-reach, reach)
        )
        central = LINE_HEIGHT * 0.35 < row < LINE_HEIGHT * 0.7
        if central and area / width <= _MAX_STRIKE_THICKNESS + 1 and min(above.mean(), below.mean()) > 0.15:
            strike |= labels == label
    if not strike.any():
        return image, strike[0]
    stems = cv2.morphologyEx(ink, cv2.MORPH_OPEN, bar(1, _MAX_STRIKE_THICKNESS + 1))
    lifted = (cv2.dilate(strike.astype(np.uint8), bar(5, 3)) > 0) & (cv2.dilate(stems, bar(3, 1)) == 0)
    return np.where(lifted, 255, image).astype(np.uint8), np.asarray(strike.any(axis=0))
