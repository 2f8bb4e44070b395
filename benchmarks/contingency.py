"""The feedback gains beside two general Riccati solvers."""

from collections.abc import Iterator

import numpy as np
import quantecon
from scipy.linalg import solve_discrete_are

from benchmarks.timing import Peer, race
from pensionlib.contingency import feedback

EFFECTS, WEIGHT = np.array([[6368.0, 77.2]]), 1e-5  # QuantEcon needs some cost on the fund


def gains() -> Iterator[str]:
    rates, thetas = np.random.default_rng(0).uniform([1.01, 0.1], [1.08, 0.9], (10_000, 2)).T
    settings = [(a, np.diag([1e4 * t, 1 - t])) for a, t in zip(rates[:1000], thetas, strict=False)]

    def ours(count: int = 1000) -> object:
        found = feedback(rates[:count], EFFECTS[0], thetas[:count], fund_weight=WEIGHT)
        return np.array(found.gains).T

    def by_scipy() -> object:
        found = []
        for a, prices in settings:
            h = solve_discrete_are([[a]], EFFECTS, [[WEIGHT]], prices)
            found.append(
                -np.linalg.solve(prices + h * EFFECTS.T @ EFFECTS, a * h * EFFECTS.T)[:, 0]
            )
        return found

    def by_quantecon() -> object:
        problems = (quantecon.LQ(prices, WEIGHT, a, EFFECTS) for a, prices in settings)
        return [-problem.stationary_values(method="qz")[1][:, 0] for problem in problems]

    return race(
        "Feedback gains for 1,000 settings",
        ours,
        lambda: ours(10_000),
        Peer("`solve_discrete_are`", by_scipy, 1e-10, 100),
        Peer("QuantEcon's `LQ`", by_quantecon, 1e-10, 100),
    )


RACES = (gains,)
