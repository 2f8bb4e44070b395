"""How each block of ``published.toml`` is recomputed.

A published value appears here only where the paper itself feeds it into a later step.
"""

import math
from functools import cache

from scipy.optimize import brentq, minimize_scalar

from pensionlib.ledger._entry import Evidence, Numbers
from pensionlib.markets import Lognormal
from pensionlib.withprofits import Fund, best_leverage, sample_payout

BASE, YEARS, AVERSION = Fund(1.5, 1.5), 40, 0.07468
ASSUMED_CYCLES, SAMPLED_CYCLES = 1_000_000, 100_000
_TABLE3_C = {"1.25": 2.705, "1.5": 1.259, "2": 0.782, "3": 0.570, "5": 0.468, "10": 0.413}
_TABLE4_C = {"1.25": 2.143, "1.5": 2.313, "2": 2.473, "3": 2.700, "5": 2.850, "10": 2.951}


def table1(row: str, column: str) -> float | Evidence:
    n = int(row)
    if column == "Partitions":
        ways = [1] + [0] * n
        for part in range(1, n + 1):
            for total in range(part, n + 1):
                ways[total] += ways[total - part]
        return ways[n]
    # Differentiating a product gives one term for each distinct factor: the involution numbers.
    before, count = 1, 1
    for k in range(1, n):
        before, count = count, count + k * before
    pairings = sum(math.comb(n, 2 * k) * math.prod(range(1, 2 * k, 2)) for k in range(n // 2 + 1))
    return Evidence(
        float(count), second_method=float(pairings), replayed=2.5 * 3 ** (n - 3) + n - 1.5
    )


def base_case() -> Numbers:
    wilder = Fund(1.5, 1.5, volatility=0.2).leverage_bound
    return {
        "guaranteed": 1 / BASE.threshold,
        "shares": _in_shares(BASE.leverage, BASE.threshold),
        "bound": BASE.leverage_bound,
        "bound_20": wilder,
        "shares_20": _in_shares(wilder, BASE.threshold),
    }


def table2(row: str, column: str) -> float:
    fund = Fund(float(column), 1.5)
    if row == "Median":
        return 1 + float((fund.bonus_time_pmf(YEARS).cumsum() < 0.5).sum())
    wait = fund.bonus_time_moments()
    return wait.mean if row == "Mean" else wait.std


def figures() -> Numbers:
    wait, long_run = BASE.bonus_time_moments(), BASE.long_run()
    bonus, stationary = BASE.bonus_by_wait(YEARS), BASE.bonus_by_wait(YEARS, "stationary")
    none = BASE.bonus_count_pmf(YEARS, "stationary")[0]
    best = minimize_scalar(lambda c: -Fund(c, 1.5).long_run().mean_bonus, bounds=(0, 3.5))
    return {
        "first_year": BASE.bonus_time_pmf(1)[0],
        "any_year": long_run.bonus_probability,
        "mean_wait": wait.mean,
        "std_wait": wait.std,
        "commonest": float(BASE.bonus_count_pmf(YEARS).argmax()),
        "none": Evidence(none, replayed=round(20 * none) / 20),
        "drop_threshold": bonus[0] - bonus[-1],
        "drop_stationary": stationary[0] - stationary[-1],
        "late_bonus": bonus[-1],
        "best_for_bonus": best.x,
        "doubling": Fund(1.5, 3).long_run().mean_bonus / long_run.mean_bonus,
        "drought": Evidence(
            long_run.drought_funding_ratio, replayed=BASE.funding_ratio_without_bonus(YEARS)[-1]
        ),
    }


def table3(row: str, column: str) -> float | Evidence:
    threshold = float(column)
    if row == "Guarantee":
        return Fund(0, threshold).payout(YEARS).mean / threshold
    leverage = float(brentq(lambda c: Fund(c, threshold).payout(YEARS).mean - 6, 0, 3))
    if row == "C":
        return leverage
    std, printed = (Fund(c, threshold).payout(YEARS).std for c in (leverage, _TABLE3_C[column]))
    return Evidence(std, replayed=printed if column in ("1.25", "2") else None)


def no_guarantee() -> Numbers:
    def moments(share: float) -> tuple[float, float]:
        sigma = share * BASE.volatility
        mean = Lognormal(BASE.rate + share * BASE.premium - sigma**2 / 2, sigma).over(YEARS).mean
        return float(mean), float(mean) ** 2 * math.expm1(sigma**2 * YEARS)

    share = brentq(lambda x: moments(x)[0] - 6, 0.01, 1)
    best = minimize_scalar(lambda x: AVERSION * moments(x)[1] - moments(x)[0], bounds=(0.01, 1))
    return {"share": share, "std": math.sqrt(moments(share)[1]), "best_share": best.x}


def mean_variance() -> Numbers:
    high, low = (best_leverage(Fund(1, threshold), YEARS, AVERSION) for threshold in (1.5, 3))
    return {
        "high_guarantee": high,
        "low_guarantee": low,
        "high_shares": _in_shares(high, 1.5),
        "low_shares": _in_shares(low, 3),
    }


def no_surplus() -> Numbers:
    return dict(vars(Fund(1.5, 1).payout(YEARS, "stationary")))


def table4(row: str, column: str) -> Evidence:
    return _simulated(column)[row]


@cache
def _simulated(column: str) -> dict[str, Evidence]:
    fund = Fund(_TABLE4_C[column], float(column))
    exact, best = fund.payout(YEARS, "stationary"), best_leverage(fund, YEARS)
    pilot = sample_payout(fund, YEARS, SAMPLED_CYCLES, seed=0)
    shrink = math.sqrt(SAMPLED_CYCLES / ASSUMED_CYCLES)
    left, top, right = (
        Fund(best + step, fund.threshold).payout(YEARS, "stationary").mean
        for step in (-0.01, 0, 0.01)
    )
    # The mean is a parabola near its top, and has lost four standard errors at this distance.
    reach = math.sqrt(8 * shrink * pilot.mean_error / ((2 * top - left - right) / 0.01**2))
    return {
        "Best C": Evidence(best, standard_error=reach / 4),
        "Mean": Evidence(exact.mean, standard_error=shrink * pilot.mean_error),
        "Standard deviation": Evidence(exact.std, standard_error=shrink * pilot.std_error),
    }


def _in_shares(leverage: float, threshold: float) -> float:
    return leverage * (1 - 1 / threshold)
