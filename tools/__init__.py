"""Scripts for working on the book. Run them from the root, as ``python -m tools.NAME``."""
