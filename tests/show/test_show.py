import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt

from pensionlib import DomainError
from pensionlib.show import Download, check, check_sample, eur, pct, progress, table


@pytest.mark.parametrize("other", [1 + 1e-8, np.nan, [1, 2], []])
def test_check_can_fail(other):
    with pytest.raises(AssertionError, match="mine"):
        check("mine", 1, other)


@pytest.mark.parametrize(("heads", "exact"), [(1, 0.8), (np.nan, 0.5)])
def test_check_sample_can_fail(heads, exact):
    with pytest.raises(AssertionError, match="coin"):
        check_sample("coin", [0, heads] * 50, exact)


def test_a_number_in_a_sentence_is_never_nan():
    assert [pct(np.inf), eur(-np.inf)] == ["∞%", "\N{MINUS SIGN}€∞"]
    with pytest.raises(ValueError, match="value must be a single number, got nan"):
        pct(np.nan)


def test_cells_stay_text():
    source = table(["a|b", "*c*"], [["<script>\n", "[x](y) `z`"]]).markdown
    html = MarkdownIt().enable("table").render(source)
    for text in [">a|b<", ">*c*<", ">&lt;script&gt;<", ">[x](y) `z`<"]:
        assert text in html


def test_a_ragged_table_is_refused():
    with pytest.raises(DomainError, match="rows must have 2 cells"):
        table(["a", "b"], [[1]])


def test_progress_counts_at_a_terminal_and_is_silent_in_a_pipe(monkeypatch, capsys):
    assert list(progress("ab", "Letter")) == ["a", "b"]
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert list(progress("ab", "Letter")) == ["a", "b"]
    assert "Letter: 2 of 2" in capsys.readouterr().err


def test_a_download_keeps_text_as_text_and_overwrites_nothing(tmp_path):
    frame = pd.DataFrame({"@x": ["=1+1", "-2"], "n": [-2, 3]}, pd.Index(["+a", "b"], name="=i"))
    file = Download(frame, "b.csv")
    assert file.text.split() == ["'=i,'@x,n", "'+a,'=1+1,-2", "b,'-2,3"]
    assert [file.save(tmp_path).name for _ in range(2)] == ["b.csv", "b-2.csv"]
    assert "<b>" not in Download(frame, '"><b>.csv')._repr_mimebundle_()["text/html"]
