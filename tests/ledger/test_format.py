import re
import tomllib

import pytest

from pensionlib._checks import DomainError
from pensionlib._home import ROOT
from pensionlib.ledger._format import check_paper

GUIDE = (ROOT / "docs" / "writing-a-chapter.md").read_text("utf-8")
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", GUIDE, re.S)


def test_the_guides_example_is_accepted():
    assert check_paper("sixth", tomllib.loads(EXAMPLE)) is None


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("order =", "# order =", "sixth/published.toml: needs order"),
        ("corner =", "# corner =", "block table3: needs corner"),
        ("corner =", "extra_digit = 1\ncorner =", "block table3: unknown key extra_digit"),
        ('"0.018", ', "", "row -0.75: needs 2 values, got 1"),
        ('"0.018"', "0.018", "row -0.75: put 0.018 in quotes"),
        ('"240"', "240", "block germany, debt: put 240 in quotes"),
        ('"erratum"', '"errata"', "an exception: verdict must be one of exact, within noise"),
    ],
)
def test_a_mistake_is_reported_with_its_place(right, wrong, complaint):
    with pytest.raises(DomainError, match=complaint):
        check_paper("sixth", tomllib.loads(EXAMPLE.replace(right, wrong)))
