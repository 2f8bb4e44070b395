"""nbval runs the .ipynb files in this folder. These tests tie them to the pages in book/."""

import subprocess
import sys

import nbformat
import pytest

from tools.lint_notebooks import problems
from tools.pages import BOOK, code, notebooks
from tools.snapshots import SNAPSHOTS, snapshot_of


@pytest.mark.parametrize("page", notebooks(), ids=lambda page: snapshot_of(page).stem)
def test_snapshot_holds_the_pages_code(page):
    stored = [cell.source for cell in nbformat.read(snapshot_of(page), 4).cells]
    current = code(page, self_checks=True)
    assert stored == current, "run `make snapshots`, and read the changes in the outputs"


def test_no_snapshot_has_lost_its_page():
    assert set(SNAPSHOTS.glob("*.ipynb")) == set(map(snapshot_of, notebooks()))


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("(1 - alpha * F) * phi(z)", "(1 - F) * phi(z)", "the two sides differ"),
        # No assertion guards this one: only the stored output does.
        ("debt * anna.expected_loss", "debt * stake * anna.expected_loss", "Cell outputs differ"),
    ],
)
def test_a_wrong_formula_fails_nbval(tmp_path, right, wrong, complaint):
    notebook = nbformat.read(snapshot_of(BOOK / "credit" / "annual.md"), 4)
    (cell,) = [cell for cell in notebook.cells if right in cell.source]
    cell.source = cell.source.replace(right, wrong)
    notebook.cells = notebook.cells[: notebook.cells.index(cell) + 2]
    nbformat.write(notebook, tmp_path / "planted.ipynb")
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "--maxfail=2",
            "--nbval",
            "--nbval-current-env",
            "planted.ipynb",
        ],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=300,
    )
    assert run.returncode == 1
    assert complaint in run.stdout


def test_ruff_sees_into_a_page(tmp_path):
    page = tmp_path / "page.md"
    head = (BOOK / "credit" / "annual.md").read_text("utf-8").split("(credit-annual)=")[0]
    page.write_text(head + "```{code-cell} ipython3\nimport os\n```\n\nIt is {eval}`unknown`.\n")
    with page.open("a") as file:
        file.write("\n{eval}`x`\n\n```{code-cell} ipython3\nx = 1\n```\n")
    assert "`x` is reassigned" in problems(page)
    assert "F401" in problems(page)
    assert "--format" not in problems(page)
    page.write_text(page.read_text().replace("x = 1", "x=1"))
    assert "--format" in problems(page)
    assert "F821" in problems(page)
