"""Locating, comparing and applying deltas: pure functions over the model."""

from slipbook.merge.replay import replay

__all__ = ["replay"]
