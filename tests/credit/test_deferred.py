from dataclasses import astuple

import numpy as np
import pytest

from pensionlib import credit
from pensionlib.markets import Lognormal

FUND = Lognormal(0.04, 0.2)


def test_one_year_is_variant_a():
    a, b = credit.annual(FUND, 1.1), credit.deferred(FUND, 1.1, [375])
    expected = 1 - a.payback_probability, 375 * a.expected_loss, 375 * a.expected_gain
    assert astuple(b) == pytest.approx(expected, rel=1e-12)


def test_debts_are_oldest_first():
    early = credit.deferred(FUND, 1, [1, 0, 0, 0]).shortfall_probability
    late = credit.deferred(FUND, 1, [0, 0, 0, 1]).shortfall_probability
    assert (early, late) == pytest.approx((FUND.over(4).cdf(1), FUND.cdf(1)))


def test_agrees_with_simulation_on_a_rising_schedule():
    debts, rng, value = np.linspace(0.02, 0.2, 25), np.random.default_rng(0), 0
    for debt in debts:
        value = (value + 0.9 * debt) * rng.lognormal(0.04, 0.2, 200_000)
    gap = value - debts.sum()
    draws = np.array([gap < 0, np.maximum(-gap, 0), np.maximum(gap, 0)])
    errors = draws.std(axis=1) / np.sqrt(gap.size)
    assert (abs(draws.mean(axis=1) - astuple(credit.deferred(FUND, 0.9, debts))) < 4 * errors).all()


@pytest.mark.parametrize("mu", [0.04, -0.02, -0.1])
def test_the_break_even_stake_balances_shortfall_and_surplus(mu):
    fund, debts = Lognormal(mu, 0.2), [3, 1, 2]
    outcome = credit.deferred(fund, credit.break_even_alpha(fund, debts), debts)
    assert outcome.expected_shortfall == pytest.approx(outcome.expected_surplus)


@pytest.mark.parametrize("sigma", [1e-6, 0.2, 1])
@pytest.mark.parametrize("target", [1e-7, 0.01, 5.9])
def test_matching_alpha_hits_its_target(sigma, target):
    fund, debts = Lognormal(0.04, sigma), [3, 1, 2]
    alpha = credit.matching_alpha(fund, debts, target)
    assert credit.deferred(fund, alpha, debts).expected_shortfall == pytest.approx(target)
