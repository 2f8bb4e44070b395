import math
from itertools import product

import numpy as np
import pytest
import sympy as sp
from scipy.stats import binom, gamma, poisson
from sympy.utilities.iterables import partitions

from pensionlib import DomainError, randomwalk

K = np.arange(1, 3001)


def test_a_symmetric_walk_has_the_universal_law():
    survival = [math.comb(2 * n, n) / 4**n for n in range(201)]
    assert randomwalk.survival([0.5] * 200) == pytest.approx(survival, rel=1e-13)
    assert randomwalk.entrance([0.5] * 200) == pytest.approx(-np.diff(survival), rel=1e-11)


def test_a_symmetric_walk_has_no_mean():
    with pytest.raises(DomainError, match="negligible"):
        randomwalk.factorial_moments([0.5] * 5000, 1)


@pytest.mark.parametrize("z", [0, -0.7, 0.3, 1.1j])
def test_a_simple_walk_agrees_with_a_count_of_all_paths(z, up=0.4, n=10):
    paths = np.cumsum(list(product([1, -1], repeat=n)), axis=1)
    chance = up ** ((n + paths[:, -1]) / 2) * (1 - up) ** ((n - paths[:, -1]) / 2)
    value, alive = np.exp(z * paths), np.minimum.accumulate(paths, axis=1) > 0
    enters = np.c_[np.ones(len(paths), bool), alive[:, :-1]] & ~alive
    above, below = chance @ (value * (paths > 0)), chance @ (value * (paths <= 0))

    assert randomwalk.survival(above)[1:] == pytest.approx(chance @ (value * alive), abs=1e-13)
    assert randomwalk.entrance(below) == pytest.approx(chance @ (value * enters), abs=1e-12)
    assert randomwalk.given_entrance(below, chance @ (paths <= 0)) == pytest.approx(1)
    assert randomwalk.given_survival(above, chance @ (paths > 0)) == pytest.approx(
        np.average(value[:, -1], weights=chance * alive[:, -1])
    )


def test_a_simple_walks_generating_function_and_moments(up=0.3):
    # It steps down at once, or steps up and then waits for the classical first passage.
    s = sp.Symbol("s")
    exact = (1 - up) * s + (1 - sp.sqrt(1 - 4 * up * (1 - up) * s**2)) / 2
    positive = binom.sf(K // 2, K, up)
    assert randomwalk.generating_derivatives(1 - positive, 0.8, 4) == pytest.approx(
        [float(exact.diff(s, n).subs(s, 0.8)) for n in range(5)], rel=1e-11
    )
    assert randomwalk.factorial_moments(positive, 6) == pytest.approx(
        [float(exact.diff(s, n).subs(s, 1)) for n in range(1, 7)], rel=1e-11
    )


def test_exponential_steps_give_the_borel_law(load=0.6):
    # Service minus a unit of time: the busy period of a queue with Poisson arrivals.
    positive = gamma.cdf(K, K, scale=1 / load)  # steps of 1 less an exponential of mean 1 / load
    borel = poisson.pmf(K - 1, load * K) / K
    assert randomwalk.entrance(1 - positive[:60]) == pytest.approx(borel[:60], abs=1e-14)
    assert randomwalk.factorial_moments(positive, 1) == pytest.approx([1 / (1 - load)], rel=1e-12)


def test_the_recursion_is_the_papers_partition_sum():
    p = np.random.default_rng(0).uniform(size=14)

    def literal(terms):
        return sum(
            math.prod((terms[i - 1] / i) ** m / math.factorial(m) for i, m in parts.items())
            for parts in partitions(len(terms))
        )

    assert randomwalk.entrance(p)[-1] == pytest.approx(-literal(-p), abs=1e-15)
    assert randomwalk.survival(p)[-1] == pytest.approx(literal(p), rel=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: randomwalk.survival([]), "at least one"),
        (lambda: randomwalk.survival([0.5, np.nan]), "positive must be finite"),
        (lambda: randomwalk.survival(np.ones(10**6)), "at most 200,000"),
        (lambda: randomwalk.survival([1e300] * 5), "too large"),
        (lambda: randomwalk.entrance(np.exp(0.06 * K)), "would cancel"),
        (lambda: randomwalk.given_entrance([1, 1], [1, 1]), "chance of at least"),
        (lambda: randomwalk.given_survival([0, 0], [0, 0]), "some chance"),
        (lambda: randomwalk.given_survival([0.1], [0.5, 0.5]), "as many"),
        (lambda: randomwalk.factorial_moments([1.5], 1), "at most 1"),
        (lambda: randomwalk.factorial_moments(0.9 ** K[:50], 2), "negligible"),
        (lambda: randomwalk.generating_derivatives([0.5] * 9, 1, 0), "s must be"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
