"""Locating, comparing and applying deltas: pure functions over the model."""
