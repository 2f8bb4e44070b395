"""The credit paper's quantities by numerical integration of their definitions.

This is the second method behind each erratum, so it shares no code with ``pensionlib.credit``.
"""

import math
from collections.abc import Callable, Iterable

from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import log_ndtr

Payoff = Callable[[float], float]
_REACH = 12  # standard deviations


def _integral(f: Payoff, low: float, high: float, kinks: Iterable[float]) -> float:
    margin = 1e-13 * (high - low)  # quad cannot divide a sliver
    inside = sorted(x for x in kinks if low + margin < x < high - margin) or None
    return float(quad(f, low, high, points=inside, epsabs=1e-13, epsrel=1e-12, limit=400)[0])


def over_growth(payoff: Payoff, mu: float, sigma: float, kinks: Iterable[float] = ()) -> float:
    """E[payoff(F)] for a lognormal F, where the payoff has the given kinks or jumps."""

    def integrand(z: float) -> float:
        return payoff(math.exp(mu + sigma * z)) * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    scores = [(math.log(k) - mu) / sigma for k in kinks if k > 0]
    return _integral(integrand, -_REACH, _REACH + sigma, scores)


def annual(mu: float, sigma: float, alpha: float, b: float = -1) -> tuple[float, float, float]:
    """Variant A's payback probability, expected loss and expected gain."""

    def paid(growth: float) -> float:
        return min(alpha * max(growth - 1 - b, 0), 1)

    kinks = (1 + b, 1 + b + 1 / alpha)
    return (
        over_growth(lambda f: float(paid(f) == 1), mu, sigma, kinks),
        over_growth(lambda f: 1 - paid(f), mu, sigma, kinks),
        over_growth(lambda f: alpha * f - paid(f), mu, sigma, kinks),
    )


def _density(y: float, m: float, s: float) -> float:
    bell = 2 * math.exp(-(((y - m) / s) ** 2) / 2) / (s * math.sqrt(2 * math.pi))
    return bell - 2 * m / s**2 * math.exp(2 * m * y / s**2 + log_ndtr(-(y + m) / s))


def over_maximum(payoff: Payoff, mu: float, sigma: float, t: float, *kinks: float) -> float:
    """E[payoff(M)] under the density (3) of the running maximum."""
    m, s = mu * t, sigma * math.sqrt(t)
    # Under a falling drift the density is a spike at 0, of width about s^2 / |m|.
    spike = [-k * s * s / m for k in (1, 5, 20)] if m < 0 else []
    breaks, high = [*kinks, *spike, m - _REACH * s], max(m, 0) + _REACH * s
    return _integral(lambda y: payoff(y) * _density(y, m, s), 0, high, breaks)


def maximum_tail(mu: float, sigma: float, level: float, t: float = 1) -> float:
    """P(M >= level)."""
    return over_maximum(lambda y: float(y >= level), mu, sigma, t, level)


def payback(mu: float, sigma: float, alpha: float, b: float, t: float = 1) -> float:
    """The left side of the credibility condition (2)."""
    return maximum_tail(mu, sigma, math.log1p(b) + 1 / (alpha * (1 + b)), t)


def kept(mu: float, sigma: float, b: float, t: float = 1, power: int = 1) -> float:
    """E[R^power] by the paper's change of measure; V(b) for power 1."""
    level, tilted = math.log1p(b), mu + power * sigma**2
    log_mean = power * mu * t + power**2 * sigma**2 * t / 2
    return over_maximum(
        lambda y: math.exp(log_mean - power * max(y - level, 0)), tilted, sigma, t, level
    )


def kept_as_printed(mu: float, sigma: float, b: float) -> float:
    """The paper's integrals for V, taken literally at b < 0, where they leave M's range."""
    level = math.log1p(b)
    outside = _integral(
        lambda y: math.expm1(level - y) * _density(y, mu + sigma**2, sigma), level, 0, []
    )
    return kept(mu, sigma, b) + math.exp(mu + sigma**2 / 2) * outside


def repaid(mu: float, sigma: float, b: float, t: float = 1) -> float:
    """U(b)."""
    level = math.log1p(b)
    return (1 + b) * over_maximum(lambda y: max(y - level, 0), mu, sigma, t, level)


def maximum_level(mu: float, sigma: float, p: float, t: float = 1) -> float:
    """The paper's p-tilde."""
    return float(brentq(lambda y: maximum_tail(mu, sigma, y, t) - p, 0, 20, xtol=1e-14))


def optimal_barrier(mu: float, sigma: float, alpha: float, p: float, t: float = 1) -> float:
    """b*, by a search on the credibility condition."""
    level = maximum_level(mu, sigma, p, t)
    low, high = math.expm1(level - 1), math.expm1(level)
    return float(brentq(lambda b: payback(mu, sigma, alpha, b, t) - p, low, high, xtol=1e-14))
