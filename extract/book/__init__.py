"""From the page model to a tree of provisions."""

from slipbook.extract.book.edition import read_edition
from slipbook.extract.book.furniture import mark_furniture
from slipbook.extract.book.wording import read_wording

__all__ = ["mark_furniture", "read_edition", "read_wording"]
