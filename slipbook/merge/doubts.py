"""The reasons for which the merge hands a delta to a person."""

from collections.abc import Iterable
from enum import StrEnum

from slipbook.model import Doubt

_EXCERPT_WORDS = 12


class Why(StrEnum):
    """Doubt codes. docs/merging.md says what each means."""

    ABEYANCE = "abeyance"
    ALREADY = "already"
    AMBIGUOUS = "ambiguous"
    BLANK_CELL = "blank_cell"
    CHANGED = "changed"
    CLASH = "clash"
    CONFLICT = "conflict"
    DAMAGE = "damage"
    DEPENDS = "depends"
    DUPLICATE = "duplicate"
    EARLIER_SLIP = "earlier_slip"
    EXTENT = "extent"
    INCOMPLETE = "incomplete"
    MISQUOTE = "misquote"
    NOT_FOUND = "not_found"
    NO_PARENT = "no_parent"
    OCR = "ocr"
    ORDER = "order"
    ROW = "row"
    UNDATED = "undated"
    UNREAD = "unread"

    def doubt(self, message: str, words: Iterable[str] = ()) -> Doubt:
        return Doubt(self.value, message, tuple(dict.fromkeys(words)))


class Impossible(Exception):
    """A delta cannot be carried out as it stands, even on a person's word. It never leaves the merge."""

    def __init__(self, why: Why, message: str) -> None:
        super().__init__(message)
        self.doubt = why.doubt(message)


def excerpt(text: str) -> str:
    """A passage in quotes, shortened in the middle."""
    words = text.split()
    if len(words) > _EXCERPT_WORDS:
        words = [*words[: _EXCERPT_WORDS // 2], "...", *words[-_EXCERPT_WORDS // 2 :]]
    return f'"{" ".join(words)}"'
