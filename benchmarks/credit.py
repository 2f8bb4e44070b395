"""The credit model beside the paper's own methods."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.integrate import quad

from benchmarks.timing import Peer, race
from pensionlib import credit
from pensionlib.markets import Lognormal

MU, SIGMA = 0.04, 0.2
FUND = Lognormal(MU, SIGMA)


def _density(y: float, m: float, s: float) -> float:
    bell = 2 * math.exp(-(((y - m) / s) ** 2) / 2) / (s * math.sqrt(2 * math.pi))
    return bell - m / s**2 * math.exp(2 * m * y / s**2) * math.erfc((y + m) / (s * math.sqrt(2)))


def _integrals(b: float, t: float) -> tuple[float, float]:
    m, s, level = MU * t, SIGMA * math.sqrt(t), math.log1p(b)
    top = level + m + s * s + 10 * s
    below = quad(_density, 0, level, args=(m + s * s, s))[0]
    above = quad(lambda y: math.exp(-y) * _density(y, m + s * s, s), level, top)[0]
    excess = quad(lambda y: (y - level) * _density(y, m, s), level, top)[0]
    return math.exp(m + s * s / 2) * (below + (1 + b) * above), (1 + b) * excess


def closed_forms() -> Iterator[str]:
    barriers, horizons = np.linspace(0, 1, 100), np.linspace(0.5, 40, 100)

    def ours(rows: int = 100) -> object:
        outcome = credit.continuous(FUND, 1, np.linspace(0, 1, rows)[:, np.newaxis], horizons)
        return np.stack([outcome.expected_kept, outcome.expected_repaid], axis=-1)

    def theirs() -> object:
        return [[_integrals(b, t) for t in horizons.tolist()] for b in barriers.tolist()]

    peer = Peer("`quad` on the paper's integrals", theirs, 1e-7, 300)
    return race("V and U on a 100 × 100 grid", ours, lambda: ours(1000), peer)


def variant_b() -> Iterator[str]:
    def ours(years: int = 10) -> object:
        return list(vars(credit.deferred(FUND, 1.25, [0.1] * years)).values())

    def theirs() -> object:
        growth = np.random.default_rng(0).normal(MU, SIGMA, (10, 10_000)).cumsum(axis=0)
        final = 0.125 * np.exp(growth).sum(axis=0)
        return np.mean(final < 1), np.maximum(1 - final, 0).mean(), np.maximum(final - 1, 0).mean()

    # Four standard errors of the noisiest of the three, the surplus.
    peer = Peer("10,000 paths in NumPy", theirs, 0.032, 1)
    return race("Variant B over 10 years, exact", ours, lambda: ours(100), peer)


RACES = (closed_forms, variant_b)
