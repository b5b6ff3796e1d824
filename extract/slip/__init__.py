"""Pages to papers and their deltas."""
