from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import solve
from scipy.stats import norm

from pensionlib import DomainError
from pensionlib.withprofits import Fund, _payout, best_leverage, cash_flows, sample_payout

BASE = Fund(1.5, 1.5)


@pytest.mark.parametrize("fund", [BASE, Fund(4.5, 1.2), Fund(1, 3, period=0.25)])
def test_from_the_threshold_agrees_with_running_equation_37(fund, years=10, paths=200_000):
    rng, ratio, bonuses = np.random.default_rng(0), np.full(paths, fund.threshold), 1
    spread = fund.leverage * fund.volatility * fund.period**0.5
    drift = fund.leverage * fund.premium * fund.period - spread**2 / 2
    for _ in range(round(years / fund.period)):
        ratio = 1 + (ratio - 1) * rng.lognormal(drift, spread, paths)
        bonuses = bonuses * np.maximum(ratio / fund.threshold, 1)
        ratio = np.minimum(ratio, fund.threshold)
    paid, exact = ratio / fund.threshold * bonuses * np.exp(fund.rate * years), fund.payout(years)
    for values, moment in [(paid, exact.mean), (paid**2, exact.mean**2 + exact.std**2)]:
        assert abs(values.mean() - moment) < 4 * values.std() / paths**0.5


def on_a_lattice(fund, years, step, top):
    """The stationary moments of a finite chain, whose error is a series in the squared step."""
    spread = fund.leverage * fund.volatility
    y = np.arange(0, top, step)
    centres = y + spread**2 / 2 - fund.leverage * fund.premium
    move = step * norm.pdf(y, centres[:, None], spread)
    move[:, 0] /= 2
    below = -step * np.arange(0, 12 * spread / step)
    over = step * norm.pdf(below, centres[:, None], spread)
    over[:, 0] /= 2
    chain = move.copy()
    chain[:, 0] += over.sum(axis=1)
    chain[:, -1] += 1 - chain.sum(axis=1)
    law = solve(np.eye(y.size) - chain.T + 1, np.ones(y.size))
    moments = []
    for power in (1, 2):
        ratio, raised = ((1 + (fund.threshold - 1) * np.exp(-x)) ** power for x in (y, below))
        weighted, value = chain.copy(), ratio
        weighted[:, 0] += over @ (raised / fund.threshold**power - 1)
        for _ in range(years):
            value = weighted @ value
        moments.append(law @ (value / ratio) * np.exp(power * fund.rate * years))
    return np.array(moments)


@pytest.mark.parametrize(("leverage", "threshold", "top"), [(1.5, 1.5, 18), (2.473, 2, 55)])
def test_stationary_agrees_with_an_extrapolated_lattice(leverage, threshold, top):
    fund = Fund(leverage, threshold)
    a, b, c = (on_a_lattice(fund, 40, leverage * 0.15 / k, top) for k in (4, 8, 16))
    mean, square = (64 * c - 20 * b + a) / 45
    exact = fund.payout(40, "stationary")
    assert (exact.mean, exact.std) == pytest.approx((mean, np.sqrt(square - mean**2)), rel=1e-7)


@pytest.mark.parametrize(
    "fund", [Fund(0.01, 2), Fund(2.951, 10), Fund(3.55, 1.5), Fund(1, 2, 0.3, 0.1)]
)
def test_a_finer_and_longer_grid_changes_nothing(fund, monkeypatch):
    usual = vars(fund.payout(40, "stationary"))
    monkeypatch.setattr(_payout, "_PANEL", 1.0)
    monkeypatch.setattr(_payout, "_DIGITS", 60)
    assert usual == pytest.approx(vars(fund.payout(40, "stationary")), rel=1e-8)


def test_a_fund_without_a_guarantee_earns_its_surpluss_return():
    # With a very high threshold the payout is the surplus's growth, whatever the start.
    fund = Fund(0.5, 1e12)
    assert fund.payout(40, "stationary").mean == pytest.approx(np.exp(40 * (0.03 + 0.5 * 0.04)))


@pytest.mark.parametrize("fund", [BASE, Fund(2.5, 3), Fund(1, 2, period=0.5)])
def test_the_sampler_agrees_with_quadrature(fund):
    found, exact = sample_payout(fund, 40, 200_000, seed=0), fund.payout(40, "stationary")
    assert abs(found.mean - exact.mean) < 4 * found.mean_error
    assert abs(found.std - exact.std) < 4 * found.std_error


def test_the_samplers_errors_match_its_scatter(runs=300):
    found = [sample_payout(Fund(1, 1.5), 40, 20_000, seed=seed) for seed in range(runs)]
    for name in ("mean", "std"):
        scatter = np.std([getattr(f, name) for f in found])
        claimed = np.sqrt(np.mean([getattr(f, f"{name}_error") ** 2 for f in found]))
        assert claimed == pytest.approx(scatter, rel=4 / (2 * runs) ** 0.5)


@pytest.mark.parametrize("start", ["threshold", "stationary"])
@pytest.mark.parametrize("fund", [Fund(0, 1.5), Fund(1.5, 1), Fund(1e-9, 1.5), Fund(1.5, 1 + 1e-9)])
def test_without_a_stake_the_payout_is_the_safe_one(fund, start):
    found = fund.payout(40, start)
    assert (found.mean, found.std) == pytest.approx((np.exp(1.2), 0), abs=1e-5)


def test_near_the_bound_the_stationary_fund_has_no_surplus():
    fund = replace(BASE, leverage=BASE.leverage_bound - 1e-8)
    assert fund.payout(40, "stationary").mean == pytest.approx(np.exp(1.2), abs=1e-6)


def test_a_horizon_of_zero_returns_the_contribution():
    assert vars(BASE.payout(0, "stationary")) == {"mean": 1, "std": 0}
    assert sample_payout(BASE, 0, 100, seed=0).mean == 1


@pytest.mark.parametrize(("threshold", "aversion"), [(1.5, 0), (3, 0.07468), (10, 5)])
def test_no_leverage_on_a_grid_beats_the_best(threshold, aversion):
    def value(leverage):
        payout = Fund(leverage, threshold).payout(40, "stationary")
        return payout.mean - aversion * payout.std**2

    best = value(best_leverage(Fund(1, threshold), 40, aversion))
    assert best >= max(map(value, np.linspace(0, 3.55, 72)))


@pytest.mark.parametrize("period", [1, 0.5])
def test_cash_flows_are_fair_at_the_funds_own_return(period):
    fund = replace(BASE, period=period)
    flows = cash_flows(fund)
    each = 1 + np.expm1(1.5 * 0.04 * period) / 3
    discount = flows.alive * (np.exp(0.03) * each ** (1 / period)) ** -(flows.ages - 25)
    safe = flows.alive * np.exp(-0.03 * (flows.ages - 25))
    assert flows.guaranteed @ safe == pytest.approx(flows.to_reserve @ safe)
    assert (flows.guaranteed + flows.bonus + flows.terminal) @ discount == pytest.approx(
        (flows.to_reserve + flows.to_surplus) @ discount
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: BASE.payout(-1), "horizon"),
        (lambda: BASE.payout(2.5), "whole number of periods"),
        (lambda: BASE.payout(1e9), "horizon"),
        (lambda: BASE.payout(20_000), "too large"),
        (lambda: Fund(3.6, 1.5).payout(40, "stationary"), "leverage must be below"),
        (lambda: replace(BASE, period=1 / 250).payout(40, "stationary"), "period must be longer"),
        (lambda: sample_payout(Fund(3.5555, 1.5), 40, 1000), "mean length"),
        (lambda: sample_payout(BASE, 40, 1), "cycles"),
        (lambda: best_leverage(Fund(1, 1), 40), "threshold must be above 1"),
        (lambda: best_leverage(BASE, 40, -1), "risk_aversion"),
        (lambda: cash_flows(BASE, retirement_age=20), "retirement_age"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
