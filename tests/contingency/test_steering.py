from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from pensionlib import DomainError
from pensionlib.contingency import (
    Plan,
    Planes,
    Rule,
    Scheme,
    Shocks,
    cohort_returns,
    design,
    greece,
    regress,
)
from pensionlib.demography import Population, europe

GREECE, YEARS = Scheme(greece(), salary=0.001), np.arange(2000, 2021)
PLANES = regress(GREECE).planes
RULE = Rule(PLANES, design(PLANES, YEARS))


def assert_balanced(flows, plan):
    income = plan.contribution_rate * flows.wages(plan.years, plan.retirement_age)
    assert income == pytest.approx(flows.benefits(plan.years, plan.retirement_age), rel=1e-11)


def test_the_regression_agrees_with_plain_least_squares():
    year, age = (grid.ravel() for grid in np.meshgrid(greece().years, [55, 60, 65, 70, 75]))
    retired = [greece().counts[(y - 1995) // 5, (a - 20) // 5 :].sum() for y, a in np.c_[year, age]]
    terms = np.linalg.lstsq(np.c_[year, age, 1 + 0 * age], np.array(retired) / 2000)[0]
    assert PLANES.benefit_terms == pytest.approx(terms, rel=1e-9)


@pytest.mark.parametrize("flows", [GREECE, PLANES])
@pytest.mark.parametrize("years_per_point", [0, 1, 50])
def test_a_design_balances_and_moves_the_levers_together(flows, years_per_point):
    plan = design(flows, YEARS, 63.5, years_per_point)
    assert_balanced(flows, plan)
    points = 100 * (plan.contribution_rate - plan.contribution_rate[0])
    assert plan.retirement_age == pytest.approx(63.5 + years_per_point * points)


@pytest.mark.parametrize(
    "changes",
    [{}, {"printed_constant": True}, {"fund_weight": 1e-5, "theta": 0.2}, {"accumulation": 0.98}],
)
def test_exact_moments_agree_with_simulation(changes):
    rule, paths = replace(RULE, **changes), 100_000
    exact, run = rule.moments(Shocks()), rule.simulate(Shocks(), paths, seed=0)
    for name, values in vars(run).items():
        mean, std = getattr(exact.mean, name), getattr(exact.std, name)
        assert (abs(values.mean(axis=0) - mean) <= 4 * std / paths**0.5 + 1e-9).all()
        assert (abs(values.std(axis=0) - std) <= 4 * std / (2 * paths) ** 0.5 + 1e-9).all()
    points = 100 * (run.contribution_rate - rule.plan.contribution_rate)
    years = run.retirement_age - rule.plan.retirement_age
    cost = np.sum(rule.theta * points**2 + (1 - rule.theta) * years**2, axis=1)
    assert abs(cost.mean() - exact.cost) <= 4 * cost.std() / paths**0.5


def test_the_linear_model_errs_only_in_the_second_order():
    def gap(size):
        shocks = Shocks(200 * size, 100 * size, 0.005 * size)
        linear, full = (RULE.simulate(shocks, 50, 0, flows=flows) for flows in (None, PLANES))
        return abs(linear.fund - full.fund).max()

    assert gap(0.1) / gap(0.01) == pytest.approx(100, rel=0.01)


def test_the_full_equation_keeps_its_accounts():
    run = RULE.simulate(Shocks(0, 0, 0), 1, flows=GREECE)
    fund, rate, age = (values[0] for values in vars(run).values())
    flow = rate * GREECE.wages(YEARS, age) - GREECE.benefits(YEARS, age)
    assert abs(flow).max() > 10
    assert fund == pytest.approx(1.04 * np.append(0, fund[:-1]) + flow)


def test_every_country_can_be_steered(un_populations):
    for population in [*un_populations.values(), europe()]:
        scheme, years = Scheme(population), np.arange(2020, 2071)
        plan = design(scheme, years)
        assert_balanced(scheme, plan)
        wages = scheme.wages(2020, 65)
        rule, shocks = (
            Rule(regress(scheme, years).planes, plan),
            Shocks(0.03 * wages, 0.015 * wages),
        )
        spread = rule.simulate(shocks, 2000, 0, flows=scheme).fund[:, -1].std()
        assert 0.5 < spread / rule.moments(shocks).std.fund[-1] < 2


@pytest.mark.parametrize("growth", [-0.01, 0.0, 0.02])
def test_a_stable_population_earns_its_growth_rate(growth):
    years, ages = np.arange(90), np.arange(101)
    alive = np.where(ages < 100, 1 - ages / 100, 0)
    scheme = Scheme(Population(years, ages, (1 + growth) ** (years[:, None] - ages) * alive))
    plan = design(scheme, years, 64.3)
    found = cohort_returns(scheme, plan.contribution_rate, plan.retirement_age)
    assert found.entry_years.tolist() == list(range(11))
    assert found.returns == pytest.approx(growth, abs=1e-11)


def test_cohort_returns_keep_paths_and_agree_with_a_ledger_of_one_cohort():
    scheme, rng = Scheme(europe()), np.random.default_rng(0)
    rates, ages = rng.uniform(0.1, 0.3, (2, 86)), rng.uniform(60, 70, (2, 86))

    def value(rate):
        total = 0
        for k in range(80):
            retired = min(max(21 + k - ages[1, 3 + k], 0), 1)
            net = 0.5 * retired - rates[1, 3 + k] * (1 - retired)
            total += europe_counts[3 + k, 20 + k] * net / (1 + rate) ** k
        return total

    europe_counts = scheme.population.counts
    found = cohort_returns(scheme, rates, ages).returns
    assert found.shape == (2, 7)
    assert found[1, 3] == pytest.approx(brentq(value, -0.1, 0.1), abs=1e-10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Scheme(greece(), entry_age=15), "entry_age .* at least 20"),
        (lambda: Scheme("Greece"), "population must be a Population"),
        (lambda: Planes((1, 2), (1, 2, 3)), "wage_terms must be three"),
        (lambda: regress(GREECE, years=[2000]), "years must hold at least two"),
        (lambda: regress(GREECE, ages=[60, 95]), "age .* at most 90, got 95"),
        (lambda: design(GREECE, range(2000, 2030)), "year .* at most 2020"),
        (lambda: design(GREECE, [2000, 2005]), "consecutive, got 2005 after 2000"),
        (lambda: design(GREECE, YEARS, 25), "retirement_age must let a rate"),
        (
            lambda: design(PLANES, range(2000, 2500), years_per_point=0),
            "possible to balance, got 23",
        ),
        (lambda: Plan(YEARS, [0.1], [65]), "one value for each of 21 years"),
        (lambda: Shocks(wages=-1), "wages"),
        (lambda: replace(RULE, theta=1), "theta"),
        (lambda: RULE.simulate(Shocks(), 10**9), "paths"),
        (lambda: RULE.simulate(Shocks(0, 1e6), 9, 0, flows=GREECE), "leaves the scheme's range in"),
        (lambda: cohort_returns(Scheme(europe(last_year=2050)), 0.2, 65), "a whole life"),
        (lambda: cohort_returns(Scheme(europe()), [0.2, 0.3], 65), "shapes must broadcast"),
        (lambda: cohort_returns(GREECE, 0.2, 65), "consecutive"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
