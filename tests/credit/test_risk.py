"""Value at Risk and Expected Shortfall, against the losses of simulated contracts."""

import numpy as np
import pytest

from pensionlib import credit
from pensionlib.markets import Lognormal, simulate

PATHS = 400_000
FUNDS = [Lognormal(0.04, 0.2), Lognormal(-0.02, 0.2), Lognormal(0, 0.05)]


def assert_describes(risk, state, contributor, level):
    for losses, var, es in [
        (state, risk.state_var, risk.state_es),
        (contributor, risk.contributor_var, risk.contributor_es),
    ]:
        noise = 4 * np.sqrt(level * (1 - level) / PATHS)
        assert (
            (losses < var - 1e-9).mean() - noise <= level <= (losses <= var + 1e-9).mean() + noise
        )
        tail = var + np.maximum(losses - var, 0) / (1 - level)
        assert es == pytest.approx(tail.mean(), abs=4 * tail.std() / np.sqrt(PATHS) + 1e-4)


@pytest.mark.parametrize("fund", FUNDS)
@pytest.mark.parametrize("level", [0.5, 0.99])
@pytest.mark.parametrize(("alpha", "barrier"), [(0.9, -1), (1.25, -1), (5, -0.3), (10, 0)])
def test_annual(fund, alpha, barrier, level):
    growth = np.random.default_rng(0).lognormal(fund.mu, fund.sigma, PATHS)
    paid = np.clip(alpha * (growth - 1 - barrier), 0, 1)
    risk = credit.annual_risk(fund, alpha, barrier, level=level)
    assert_describes(risk, 1 - paid, alpha - (alpha * growth - paid) - 1, level)


@pytest.mark.parametrize("level", [0.5, 0.99])
@pytest.mark.parametrize("alpha", [0.8, 2])
def test_deferred(alpha, level):
    debts, rng, value = [1, 3, 0, 2], np.random.default_rng(0), 0
    for debt in debts:
        value = (value + alpha * debt) * rng.lognormal(0.04, 0.2, PATHS)
    paid = np.minimum(value, 6)
    risk = credit.deferred_risk(FUNDS[0], alpha, debts, level=level)
    assert_describes(risk, 6 - paid, alpha * 6 - (value - paid) - 6, level)


@pytest.mark.parametrize("fund", FUNDS)
@pytest.mark.parametrize("level", [0.2, 0.95])
@pytest.mark.parametrize(("barrier", "horizon"), [(-0.3, 1), (0, 1), (0.1, 1), (0.8, 40)])
def test_continuous(fund, barrier, horizon, level):
    run = simulate(fund, horizon, steps=1, paths=PATHS, seed=0)
    over = np.maximum(np.log(run.peaks[:, -1] / (1 + barrier)), 0)
    state = np.maximum(1 - 3 * (1 + barrier) * over, 0)
    risk = credit.continuous_risk(fund, 3, barrier, horizon, level=level)
    assert_describes(risk, state, 3 - 3 * run.values[:, -1] * np.exp(-over) - 1, level)


def test_with_nothing_kept_both_lose_everything():
    assert credit.continuous_risk(FUNDS[0], 3, -1) == credit.Risk(1, 1, 2, 2)


def test_a_certain_fund_has_a_certain_loss():
    risk = credit.continuous_risk(Lognormal(-0.1, 1e-9), 3, [0, 0.2])
    assert risk.contributor_es == pytest.approx(2 - 3 * np.exp(-0.1))
