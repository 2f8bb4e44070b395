import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq, minimize_scalar

from pensionlib import DomainError, mix
from pensionlib.demography import Population

K, V, WORKERS = 4e6, 0.68, mix.luxembourg()


def variance(x, saving, rho):
    funded = np.sqrt(K) / saving
    return x**2 * V + (1 - x) ** 2 * funded**2 + 2 * rho * x * (1 - x) * np.sqrt(V) * funded


def searched(saving, rho):
    options = {"bounds": (0, 1), "args": (saving, rho), "options": {"xatol": 1e-12}}
    x = min([0, 1, minimize_scalar(variance, **options).x], key=lambda x: variance(x, saving, rho))
    return x, 1 - variance(x, saving, rho) / V


@pytest.mark.parametrize("rate", [-0.02, 0, 1e-13, 0.0096, 0.03])
def test_payg_by_adding_up_the_cohorts(rate):
    t = np.arange(61)[:, None]
    pay = WORKERS.salaries * (1 + WORKERS.growth) ** np.minimum(t, 40) / (1 + rate) ** t
    earned = pay @ WORKERS.shares
    assert mix.payg_coefficient(rate, WORKERS) == pytest.approx(
        earned[:41].sum() / (0.6 * earned[41:].sum()), rel=1e-12
    )


@pytest.mark.parametrize("rate", [-0.1, 0, 0.02 - 1e-12, 0.02, 0.07])
def test_funded_by_accumulating(rate):
    salaries = savings = 0
    for year in range(40):
        salaries, savings = salaries * (1 + rate) + 3e4 * 1.02**year, savings * (1 + rate) + 2000
    assert mix.funded_coefficient(rate, 0.02, 3e4, 2000) == pytest.approx(
        salaries / savings, rel=1e-12
    )


@pytest.mark.parametrize("law", [stats.uniform(0.01, 0.09), stats.beta(2, 5, -0.02, 0.1)])
def test_variances_against_adaptive_quadrature(law):
    def direct(f):
        mean = law.expect(f)
        return law.expect(lambda rate: (f(rate) - mean) ** 2)

    payg = direct(lambda rate: mix.payg_coefficient(rate, WORKERS))
    funded = direct(lambda rate: mix.funded_coefficient(rate, 0.0307, 27_000, 1))
    assert mix.payg_variance(law, WORKERS) == pytest.approx(payg, rel=1e-4)
    assert mix.funded_variance(law, WORKERS)[0] == pytest.approx(funded, rel=1e-4)


@pytest.mark.parametrize("gain", [0.1, 0.5, 0.95])
@pytest.mark.parametrize("rho", [-0.3, 0, 0.2, 0.6, 0.97, 1])
def test_the_optimum_against_a_search(gain, rho):
    saving = brentq(lambda a: searched(a, rho)[1] - gain, 1e-2, 1e6, xtol=1e-9)
    best = mix.optimum(gain, K, V, rho)
    assert best.saving == pytest.approx(saving, rel=1e-6)
    assert best.payg_share == pytest.approx(searched(saving, rho)[0], abs=1e-6)
    again = mix.best_mix(saving, K, V, rho)
    assert [again.payg_share, again.gain] == pytest.approx([best.payg_share, gain], abs=1e-6)


def test_a_strong_hedge_needs_almost_no_saving():
    assert mix.optimum(0.5, K, V, [-1, -0.71]).saving.tolist() == [0, 0]
    assert mix.best_mix(1e-3, K, V, -0.71).gain > 0.5


def test_the_limits():
    assert mix.optimum(0, K, V, 0.5) == mix.Mix(1, 0, 0)
    assert mix.optimum(0.5, 0, V).saving == 0
    assert mix.best_mix(1, V, V, 1).gain == 0


@pytest.mark.parametrize("rho", [-0.5, 0, 0.1])
def test_the_allowed_shares_just_meet_the_target(rho):
    ends = np.array(mix.allowed_shares(3000, 0.5, K, V, rho))
    assert variance(ends, 3000, rho) == pytest.approx([V / 2] * 2)
    least = mix.optimum(0.5, K, V, rho)
    only = mix.allowed_shares(least.saving, 0.5, K, V, rho)
    assert only == pytest.approx([least.payg_share] * 2, abs=1e-6)


def test_too_small_a_saving_is_told_what_would_do():
    with pytest.raises(DomainError, match=r"at least 2,425\.36 .* got 2,000, which reaches 0\.405"):
        mix.allowed_shares([3000, 2000], 0.5, K, V)


@pytest.mark.parametrize("gain", [-0.1, 1, 50, np.nan])
def test_a_gain_outside_its_range(gain):
    with pytest.raises(DomainError, match="gain must be finite and at least 0 and below 1"):
        mix.optimum(gain, K, V)


def test_other_bad_arguments_are_named():
    gap = Population([2020], range(101), [np.arange(101) != 50] * np.ones(101))
    for named, call in [
        ("payg_variance", lambda: mix.optimum(0.5, K, 0)),
        ("correlation", lambda: mix.optimum(0.5, K, V, 2)),
        ("law", lambda: mix.funded_variance(stats.norm(0.05, 0.02), WORKERS)),
        ("law", lambda: mix.payg_variance(0.01, WORKERS)),
        ("growth", lambda: mix.Groups([1, 1], [1, 1], [0.02])),
        ("none at 50", lambda: mix.demographic_rate(gap, 2020)),
    ]:
        with pytest.raises(DomainError, match=named):
            call()
