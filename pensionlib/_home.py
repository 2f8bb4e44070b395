"""Where the book's source lies: in the checkout, or in a folder that is packed into the wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_source" if (PACKAGE / "_source").is_dir() else PACKAGE.parent
BOOK = ROOT / "book"
