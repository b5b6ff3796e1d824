"""Slips, approvals and circulars: from the page model to papers and their deltas."""

from slipbook.extract.slip.frame import is_paper
from slipbook.extract.slip.papers import read_papers

__all__ = ["is_paper", "read_papers"]
