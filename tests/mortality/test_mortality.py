import actuarialmath
import numpy as np
import pytest
from scipy.integrate import quad

from pensionlib import DomainError
from pensionlib.mortality import Gompertz, LifeTable

LAW = Gompertz(86.65, 9.04)
PEER = actuarialmath.Gompertz(B=np.exp(-LAW.mode / LAW.scale) / LAW.scale, c=np.exp(1 / LAW.scale))


@pytest.mark.parametrize("age", [0, 40, 65, 100])
def test_gompertz_agrees_with_actuarialmath(age):
    assert LAW.force(age) == pytest.approx(PEER.mu_x(age), rel=1e-12)
    assert LAW.survival(age, 12.5) == pytest.approx(PEER.p_x(age, t=12.5), rel=1e-10)


@pytest.mark.parametrize("age", [0, 65, 110, 150])
def test_life_expectancy_is_the_area_under_survival(age):
    reach = 130 if age < 150 else 0.5
    area = quad(lambda t: LAW.survival(age, t), 0, reach, epsabs=1e-13, limit=200)[0]
    assert LAW.life_expectancy(age) == pytest.approx(area, rel=1e-9)


@pytest.mark.parametrize("improvement", [0, 0.125])
@pytest.mark.parametrize("rate", [0.01, 0.05])
def test_annuities_agree_with_actuarialmath(improvement, rate):
    table = LAW.table(65, improvement)
    q = dict(zip(table.ages.tolist(), table.death_probabilities.tolist(), strict=True))
    peer = actuarialmath.LifeTable(udd=True).set_interest(i=rate).set_table(q=q, radix=10**12)
    for age in (65, 80):
        assert table.annuity(age, rate) == pytest.approx(peer.whole_life_annuity(age), rel=1e-6)
        assert table.life_expectancy(age) == pytest.approx(peer.e_x(age) + 0.5, rel=1e-6)


def test_a_period_table_follows_its_law():
    assert LAW.table(20).survivors == pytest.approx(LAW.survival(20, np.arange(111)), rel=1e-6)


def test_a_cohort_table_takes_each_age_from_its_own_year():
    later = Gompertz(LAW.mode + 0.2 * 15, LAW.scale)
    assert LAW.table(65, 0.2).death_probabilities[15] == pytest.approx(1 - later.survival(80, 1))


def test_indexation_offsets_interest():
    table = LAW.table()
    assert table.annuity(65, [0.02, 0.03], [0.02, 0.03]) == pytest.approx(table.annuity(65, 0))


def test_a_table_that_stops_early_is_closed_a_year_later():
    assert LifeTable([0.5], first_age=99).annuity(99, 0) == 1.5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Gompertz(np.nan, 9), "mode"),
        (lambda: Gompertz(86, 0), "scale"),
        (lambda: LAW.survival(65, -1), "years"),
        (lambda: LAW.table(65.5), "age must be a whole number"),
        (lambda: LAW.table(65).annuity(60, 0.02), "age .* from 65 to 130, got 60"),
        (lambda: LAW.table().annuity(65, -1), "rate"),
        (lambda: LifeTable([0.1, 1.2]), "death_probabilities .* got 1.2"),
        (lambda: LifeTable([]), "at least one"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
