import subprocess
import sys
from types import SimpleNamespace

import pytest

from pensionlib import ledger
from pensionlib._site._stale import after_a_new_paper, library_files


def parts(code):
    files = library_files(f"The balancing chapter.\n\n```{{code-cell}} ipython3\n{code}\n```\n")
    return {part for file in files for part in file.parts[-3:]}


def test_a_page_depends_on_the_shared_code_and_on_the_models_that_it_names():
    found = parts('ledger.table(\n    "credit", "table1"\n)')
    assert found & {*ledger.chapters(), "readers"} == {"credit"}
    assert {"markets", "show", "published.toml"} <= found


@pytest.mark.parametrize(
    "code", ["ledger.totals()", "ledger.entries(name)", "from pensionlib.ledger import totals"]
)
def test_the_whole_ledger_depends_on_every_model(code):
    assert set(ledger.chapters()) <= parts(code)


def test_prose_depends_on_nothing():
    assert library_files("Only words about credit.") == []


def test_a_warning_fails_every_build_until_it_is_mended(tmp_path):
    (tmp_path / "conf.py").write_text("extensions = ['myst_parser', 'pensionlib._site._warned']")
    (tmp_path / "index.md").write_text("# Contents\n\n```{toctree}\npage\n```")
    (tmp_path / "page.md").write_text("# Page\n\nSee [this](nowhere).")

    def fails():
        command = [sys.executable, "-m", "sphinx", "-W", "--keep-going", ".", "_build"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120).returncode

    assert fails() and fails()
    (tmp_path / "page.md").write_text("# Page")
    assert not fails()


def test_a_new_paper_renews_the_pages_that_list_every_paper(monkeypatch):
    pages = {"book/credit/annual", "book/reference/api", "book/reference/ledger"}
    app = SimpleNamespace(env=SimpleNamespace(found_docs=pages))
    after_a_new_paper(app)
    assert after_a_new_paper(app) == []
    six = (*ledger.chapters(), "sixth")
    monkeypatch.setattr(ledger, "chapters", lambda: six)
    assert after_a_new_paper(app) == ["book/reference/api", "book/reference/ledger"]
    assert after_a_new_paper(app) == []
