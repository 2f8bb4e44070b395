"""The with-profits fund beside the paper's partition sums and its sampler."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr
from sympy.utilities.iterables import partitions

from benchmarks.timing import Peer, race
from pensionlib.withprofits import Fund, sample_payout
from pensionlib.withprofits._fund import walk_of
from pensionlib.withprofits._walk import _scaled_survival

FUND = Fund(1.5, 1.5)


def entrance() -> Iterator[str]:
    def ours() -> float:
        _scaled_survival.cache_clear()
        return float(FUND.bonus_time_pmf(10_000)[39])

    def tenfold() -> float:
        """A fund stops at 20,000 periods, so this calls the recursion beneath it."""
        _scaled_survival.cache_clear()
        return float(walk_of(FUND, "threshold").entrance(0, 100_000)[39])

    def theirs() -> float:
        k = np.arange(1, 41)
        terms = [0, *(-ndtr(np.sqrt(k) * (0.06 - 0.225**2 / 2) / 0.225) / k).tolist()]
        factors = [[term**m / math.factorial(m) for m in range(41)] for term in terms]
        return -math.fsum(
            math.prod(factors[k][m] for k, m in parts.items()) for parts in partitions(40)
        )

    return race(
        "Entrance probabilities to n = 10,000",
        ours,
        tenfold,
        Peer("the partition sum at n = 40", theirs, 1e-14, 1),
    )


def stationary_payout() -> Iterator[str]:
    pilot = sample_payout(FUND, 40, 200_000, seed=0)
    cycles = round(200_000 * (pilot.mean_error / (0.001 * pilot.mean)) ** 2)
    return race(
        "Stationary payout over 40 years",
        lambda: FUND.payout(40, "stationary").mean,
        lambda: FUND.payout(400, "stationary").mean,
        Peer(
            "Proposition 5.1, to 0.1%",
            lambda: sample_payout(FUND, 40, cycles, seed=1).mean,
            0.004 * pilot.mean,
            20,
        ),
    )


RACES = (entrance, stationary_payout)
