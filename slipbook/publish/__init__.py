"""Manuals, bulletins and reprints: one view of a version, and one thin module for each format."""
