"""Documents to books and deltas."""
