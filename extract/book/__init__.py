"""Pages to a tree of provisions."""
