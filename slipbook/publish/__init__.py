"""Manuals, in one module per format."""
