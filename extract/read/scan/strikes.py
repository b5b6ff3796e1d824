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
_WORD_GAP = 7
_ENDS = 4
_MIN_EVENNESS = 0.6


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
        gaps = cv2.morphologyEx(bare.astype(np.uint8)[None], cv2.MORPH_OPEN, bar(_WORD_GAP, 1))[0] > 0
        if _runs_through_letters(stroke, ink) and (gaps.any() or _cancels_one_word(stroke, image, bare)):
            cleaned[:, gaps] = 255
            struck |= crossed
    return cleaned, struck


def _cancels_one_word(stroke: Pixels, image: Pixels, bare: Pixels) -> bool:
    """Blurred letters that touch make a line too, but it pales between them and seldom runs the whole word."""
    columns = np.flatnonzero(stroke.any(axis=0))
    darkness = np.where(stroke, 255 - image, 0).max(axis=0)[columns[_ENDS:-_ENDS]]
    body = image[LINE_HEIGHT // 3 : LINE_HEIGHT * 3 // 5] < INK
    beyond = body[:, max(0, columns[0] - _ENDS) : columns[0]], body[:, columns[-1] + 1 : columns[-1] + 1 + _ENDS]
    whole = not any(side.any(axis=0).all() and side.size for side in beyond)
    return whole and bool(bare.any() and darkness.min() > _MIN_EVENNESS * np.median(darkness))


def _runs_through_letters(stroke: Pixels, ink: Pixels) -> bool:
    """A dash has nothing above or below it, and an underline nothing below."""
    columns = np.flatnonzero(stroke.any(axis=0))
    tops, bottoms = stroke[:, columns].argmax(axis=0), LINE_HEIGHT - 1 - stroke[::-1, columns].argmax(axis=0)
    if not _MIDDLE[0] < np.mean(tops + bottoms) / 2 < _MIDDLE[1] or np.median(bottoms - tops) > _MAX_THICKNESS:
        return False
    sides = (np.clip(rows, 0, LINE_HEIGHT - 1) for rows in (tops - 3, bottoms + 3))
    return all(ink[rows, columns].mean() > _MIN_CROSSED for rows in sides)
