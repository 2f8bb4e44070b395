"""Every function refuses every bad argument by name."""

import inspect

import numpy as np
import pytest

from pensionlib import DomainError, credit
from pensionlib.markets import Lognormal

GOOD = {
    "fund": Lognormal(0.04, 0.2),
    "alpha": 5,
    "barrier": 0,
    "horizon": 1,
    "probability": 0.5,
    "level": 0.9,
    "debts": [1, 1],
    "expected_shortfall": 0.1,
    "baseline": "paper",
}
NEVER = [np.nan, np.inf, "1", None, []]
BAD = {
    "fund": [(0.04, 0.2), None],
    "alpha": [*NEVER, 0, -1, [5, np.nan]],
    "barrier": [*NEVER, -1.01],
    "horizon": [*NEVER, 0, -1],
    "probability": [*NEVER, 0, 1.5],
    "level": [*NEVER, 0, 1, 95],
    "debts": [*NEVER, 1, [0, 0], [1, -1], [1, np.nan], [[1, 2]], [1, [2]]],
    "expected_shortfall": [*NEVER, 0, 2],
    "baseline": ["Paper"],
}
FUNCTIONS = [f for name in credit.__all__ if inspect.isfunction(f := getattr(credit, name))]
CASES = [(f, n, bad) for f in FUNCTIONS for n in inspect.signature(f).parameters for bad in BAD[n]]


@pytest.mark.parametrize(("function", "name", "bad"), CASES)
def test_bad_argument(function, name, bad):
    arguments = {key: GOOD[key] for key in inspect.signature(function).parameters}
    with pytest.raises(DomainError, match=f"^{name} must"):
        function(**arguments | {name: bad})


def test_clashing_shapes_are_named():
    with pytest.raises(DomainError, match=r"alpha \(2,\), barrier \(3,\)"):
        credit.continuous(GOOD["fund"], [1, 2], [0, 0.1, 0.2])
