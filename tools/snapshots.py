"""Run the given pages, or all, and store their code and text output for nbval."""

import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from tools.pages import BOOK, ROOT, code, notebooks

SNAPSHOTS = ROOT / "tests" / "notebooks"
_TEXT = ("text/plain", "text/markdown", "text/latex")


def snapshot_of(page: Path) -> Path:
    """Where a page's snapshot is kept."""
    return SNAPSHOTS / f"{'-'.join(page.relative_to(BOOK).with_suffix('').parts)}.ipynb"


def take(page: Path) -> Any:
    """Execute a page and drop everything from its outputs but the text."""
    cells = [
        nbformat.v4.new_code_cell(source, id=f"cell-{i}") for i, source in enumerate(code(page))
    ]
    notebook = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True).execute()
    for cell in notebook.cells:
        for output in cell.outputs:
            if "data" in output:
                output.data = {kind: output.data[kind] for kind in _TEXT if kind in output.data}
                output.metadata = {}
    notebook.metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    return notebook


def main() -> None:
    for page in [Path(name).resolve() for name in sys.argv[1:]] or notebooks():
        nbformat.write(take(page), snapshot_of(page))
        print(snapshot_of(page).relative_to(ROOT))


if __name__ == "__main__":
    main()
