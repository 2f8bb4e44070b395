import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize

from pensionlib import DomainError
from pensionlib.contingency import Planes, Scheme, greece, optimal_path, regress

PLANES = regress(Scheme(greece(), salary=0.001)).planes
CASES = [
    {},
    {"theta": 0.1, "final_fund": 3000},
    {"theta": 0.9, "interest": -0.02, "initial_fund": 2000},
    {"interest": 0, "initial_fund": 9000},
]
DEFAULTS = {"theta": 0.5, "interest": 0.04, "initial_fund": 0, "final_fund": 0}


def solve(**settings):
    return optimal_path(PLANES, 2000, 20, **({"contribution_rate": 0.143} | settings))


@pytest.mark.parametrize("case", CASES)
def test_a_direct_search_over_polynomial_levers_finds_the_same(case):
    theta, interest, initial, final = (DEFAULTS | case).values()
    x, weights = np.polynomial.legendre.leggauss(24)
    basis, t, weights = np.polynomial.legendre.legvander(x, 7), 10 * (x + 1), 10 * weights

    def cost(terms):
        points, years = terms.reshape(2, -1) @ basis.T
        return weights @ (theta * points**2 + (1 - theta) * years**2)

    def miss(terms):
        points, years = terms.reshape(2, -1) @ basis.T
        rate, age = 0.143 + points / 100, 65 + years
        flow = rate * PLANES.wages(2000 + t, age) - PLANES.benefits(2000 + t, age)
        end = weights @ (flow * (1 + interest) ** (20 - t)) + initial * (1 + interest) ** 20
        return (end - final) / 1000

    found = minimize(cost, np.zeros(16), constraints={"type": "eq", "fun": miss}, tol=1e-13)
    ours = solve(**case)
    assert ours.cost == pytest.approx(found.fun, rel=1e-8)
    assert ours.retirement_age[-1] == pytest.approx(65 + found.x[8:].sum(), abs=1e-3)


@pytest.mark.parametrize("case", CASES)
def test_the_fund_obeys_its_differential_equation(case):
    _, interest, initial, final = (DEFAULTS | case).values()
    path = solve(**case)
    levers = CubicSpline(path.years, np.c_[path.contribution_rate, path.retirement_age])

    def change(year, fund):
        rate, age = levers(year)
        return (
            np.log1p(interest) * fund + rate * PLANES.wages(year, age) - PLANES.benefits(year, age)
        )

    run = solve_ivp(change, (2000, 2020), [initial], t_eval=path.years, rtol=1e-11, atol=1e-9)
    assert path.fund == pytest.approx(run.y[0], abs=1e-4)
    assert path.fund[-1] == pytest.approx(final, abs=1e-7)


@pytest.mark.parametrize("interest", [0.04, -0.02])
def test_the_costate_is_the_price_of_the_fund(interest):
    costs = [solve(initial_fund=fund, interest=interest).cost for fund in (-1, 1)]
    assert solve(interest=interest).costate == pytest.approx(np.diff(costs)[0] / 2, rel=1e-6)


def test_wages_that_ignore_the_age_leave_no_second_order_limit():
    path = optimal_path(Planes((0, 0, 1000), (0, -10, 800)), 0, 10, contribution_rate=0.14)
    assert path.fund[-1] == pytest.approx(0, abs=1e-9)
    assert path.costate < 0


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"theta": 1}, "theta"),
        ({"theta": -0.1}, "theta"),
        ({"final_fund": 1e12}, "second-order condition"),
        ({"final_fund": -1e12}, "second-order condition"),
        ({"final_fund": 1e7}, "contribution rate of"),
        ({"final_fund": 1e5}, "negative wages or benefits"),
        ({"contribution_rate": 14.3}, "contribution_rate"),
        ({"interest": 4}, "interest"),
    ],
)
def test_impossible_problems_are_explained(settings, message):
    with pytest.raises(DomainError, match=message):
        solve(**settings)
