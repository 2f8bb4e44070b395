"""The paper's settings for Greece, from steps 1 to 7 of its section 6."""

from functools import cache

import numpy as np

from pensionlib import contingency
from pensionlib.demography import Population

YEARS, PATHS = np.arange(2000, 2021), 500
_RISE = np.cumsum([0] + [0.097] * 4 + [0.096] * 10 + [0.095] * 6)
PLAN = contingency.Plan(YEARS, 0.1435287 + _RISE / 100, 65 + _RISE)


def fit(population: Population) -> contingency.Regression:
    """The paper's regression, with money in thousands of salaries."""
    return contingency.regress(contingency.Scheme(population, salary=0.001))


@cache
def rule() -> contingency.Rule:
    """The rule behind Table 6.2."""
    return contingency.Rule(fit(contingency.greece()).planes, PLAN, printed_constant=True)
