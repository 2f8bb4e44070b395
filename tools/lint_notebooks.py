"""Run ruff on the code in the book's pages. With ``--format``, lay the code out first."""

import subprocess
import symtable
import sys
from pathlib import Path

import nbformat

from tools.pages import ROOT, code, notebooks

# As compact as fits the site's column.
_FORMAT = ("format", "--line-length=86", "--config=format.skip-magic-trailing-comma=true")


def _ruff(page: Path, cells: list[str], *arguments: str) -> subprocess.CompletedProcess[str]:
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    name = str(page.with_suffix(".ipynb"))
    return subprocess.run(
        [sys.executable, "-m", "ruff", *arguments, "--stdin-filename", name, "-"],
        input=nbformat.writes(notebook),
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        timeout=60,
    )


def problems(page: Path) -> str:
    """What is wrong in a page, its ``{eval}`` expressions included; empty if nothing."""
    checked = _ruff(page, code(page), "check")
    found = checked.stdout + checked.stderr if checked.returncode else ""
    if _ruff(page, code(page, prose=False), *_FORMAT, "--check").returncode:
        found += f"{page}: run `.venv/bin/python -m tools.lint_notebooks --format`\n"
    return found.replace(f"{page.stem}.ipynb", page.name) + _reassigned(page)


def _reassigned(page: Path) -> str:
    """JupyterLab may evaluate the prose after later cells, so its names must keep their values."""
    real, quoted, found = set(code(page, prose=False)), set(), ""
    for cell in code(page):
        for symbol in symtable.symtable(cell, page.name, "exec").get_symbols():
            if cell not in real:
                quoted.add(symbol.get_name())
            elif symbol.is_assigned() and symbol.get_name() in quoted:
                found += f"{page}: `{symbol.get_name()}` is reassigned after an {{eval}} uses it\n"
    return found


def reformat(page: Path) -> None:
    """Rewrite the page's code cells, and nothing else."""
    cells, text = code(page, prose=False), page.read_text("utf-8")
    run = _ruff(page, cells, *_FORMAT)
    if run.returncode:
        sys.exit(run.stderr)
    for old, new in zip(cells, nbformat.reads(run.stdout, 4).cells, strict=True):
        text = text.replace(f"\n{old}\n```", f"\n{new.source}\n```")
    page.write_text(text, "utf-8")


def main() -> int:
    if "--format" in sys.argv:
        for page in notebooks():
            reformat(page)
    found = "".join(map(problems, notebooks()))
    print(found or f"{len(notebooks())} notebooks pass ruff")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
