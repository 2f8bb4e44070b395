"""The pages of the book that run code."""

import ast
import contextlib
import io
import re
from pathlib import Path

import jupytext

from pensionlib.explore import Explorer

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"

_EVAL = re.compile(r"\{eval\}`([^`]+)`")


def notebooks() -> list[Path]:
    """Every page with a code cell."""
    return [
        page
        for page in sorted(BOOK.rglob("*.md"))
        if ".ipynb_checkpoints" not in page.parts and "{code-cell}" in page.read_text("utf-8")
    ]


def code(page: Path, *, prose: bool = True) -> list[str]:
    """A page's code cells in order. With ``prose``, its ``{eval}`` roles become cells too."""
    cells = []
    for cell in jupytext.read(page).cells:
        if cell.cell_type == "code":
            cells.append(cell.source)
        elif prose and (expressions := _EVAL.findall(cell.source)):
            cells.append("\n".join(f"print({' '.join(e.split())})" for e in expressions))
    return cells


def explorers(page: Path) -> list[Explorer]:
    """Run a page in this process, and collect the explorers that end its cells."""
    found, namespace = [], {"__name__": "__main__"}
    cells = code(page, prose=False)
    last = max((i for i, cell in enumerate(cells) if "Explorer(" in cell), default=-1)
    for cell in cells[: last + 1]:
        tree = ast.parse(cell.replace("plt.show()", "plt.close()"))
        end = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(tree, page, "exec"), namespace)
            shown = eval(ast.unparse(end), namespace) if end else None
        if isinstance(shown, Explorer):
            found.append(shown)
    return found
