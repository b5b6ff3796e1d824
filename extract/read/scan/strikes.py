"""Strike-through on a strip. Lengths are in pixels of the strip."""

import cv2
import numpy as np

from slipbook.extract.read.scan.models import LINE_HEIGHT, Pixels
from slipbook.extract.read.scan.sheet import INK, bar

_FAINT_INK = 205
_MIN_LENGTH = 40
_MAX_THICKNESS = 8
_MIDDLE = (0.35 * LINE_HEIGHT, 0.7 * LINE_HEIGHT)
_MIN_CROSSED = 0.12
_MIN_BARE = 0.06
_WORD_GAP = 5


def unstruck(image: Pixels) -> tuple[Pixels, Pixels]:
    """The strip with any strike-through lifted from between the words, and the columns that it crossed."""
    faint = cv2.dilate((image < _FAINT_INK).astype(np.uint8), np.ones((2, 1), np.uint8))
    level = cv2.morphologyEx(faint, cv2.MORPH_OPEN, bar(_MIN_LENGTH, 1), borderValue=(0,))
    count, labels = cv2.connectedComponents(level)
    ink = image < INK
    cleaned, struck = image.copy(), np.zeros(image.shape[1], bool)
    for label in range(1, count):
        stroke = labels == label
        crossed = stroke.any(axis=0)
        band = cv2.dilate(stroke.astype(np.uint8), bar(1, 3)) > 0
        bare = crossed & ~(ink & ~band)[LINE_HEIGHT // 6 : -LINE_HEIGHT // 6].any(axis=0)
        # The middle bars of bold capitals that touch make a line too, but it never stands clear of the letters.
        if bare.sum() >= _MIN_BARE * crossed.sum() and _runs_through_letters(stroke, ink):
            gaps = cv2.morphologyEx(bare.astype(np.uint8)[None], cv2.MORPH_OPEN, bar(_WORD_GAP, 1))[0] > 0
            cleaned[:, gaps] = 255
            struck |= crossed
    return cleaned, struck


def _runs_through_letters(stroke: Pixels, ink: Pixels) -> bool:
    """A dash has nothing above or below it, and an underline nothing below."""
    columns = np.flatnonzero(stroke.any(axis=0))
    tops, bottoms = stroke[:, columns].argmax(axis=0), LINE_HEIGHT - 1 - stroke[::-1, columns].argmax(axis=0)
    if not _MIDDLE[0] < np.mean(tops + bottoms) / 2 < _MIDDLE[1] or np.median(bottoms - tops) > _MAX_THICKNESS:
        return False
    sides = (np.clip(rows, 0, LINE_HEIGHT - 1) for rows in (tops - 3, bottoms + 3))
    return all(ink[rows, columns].mean() > _MIN_CROSSED for rows in sides)
