r"""When a random walk first falls to zero or below, from the laws of its positions alone.

The walk is :math:`S_n = X_1 + \dots + X_n` with independent steps of one law, and
:math:`\tau = \min\{n \ge 1 : S_n \le 0\}`. Each function takes a sequence for :math:`k = 1, 2,
\dots`: either probabilities such as :math:`P(S_k > 0)`, or partial transforms such as
:math:`E[e^{zS_k}; S_k > 0]` for one real or complex :math:`z`. The theorems are numbered as in
Jarner and Kronborg (2016). Their partition sums are computed by a recursion, in :math:`O(n^2)`.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import comb

from pensionlib._checks import Array, DomainError, quiet, result, series, single, whole

__all__ = [
    "entrance",
    "factorial_moments",
    "generating_derivatives",
    "given_entrance",
    "given_survival",
    "survival",
]

MAX_TERMS = 200_000
_LARGEST_SIGNED_TERM = 1e4
_SMALLEST_CONDITION = 1e-9


def survival(positive: ArrayLike) -> NDArray[Any]:
    r""":math:`E[e^{zS_n}; \tau > n]` for :math:`n = 0, \dots, N` (Theorem 2.9).

    For real :math:`z` every term is positive, so even tiny values keep their digits. To avoid
    underflow, multiply term :math:`k` by :math:`c^k`; result :math:`n` is then :math:`c^n` times
    as large.

    Args:
        positive: :math:`E[e^{zS_k}; S_k > 0]` for :math:`k = 1, \dots, N`; at most 200,000.

    Examples:
        >>> survival([0.5, 0.5, 0.5]).tolist()
        [1.0, 0.5, 0.375, 0.3125]
    """
    return _exp_series(_terms("positive", positive))


def entrance(nonpositive: ArrayLike) -> NDArray[Any]:
    r""":math:`E[e^{zS_n}; \tau = n]` for :math:`n = 1, \dots, N` (Theorems 2.3 and 2.8).

    The sum has both signs, so its error is absolute: about 1e-16 of the largest term. Terms above
    10,000 are refused. For those, and for tiny values, take :math:`u` from :func:`survival` and
    form :math:`E[e^{zX}]\,u_{n-1} - u_n`.

    Args:
        nonpositive: :math:`E[e^{zS_k}; S_k \le 0]` for :math:`k = 1, \dots, N`; at most 200,000.

    Examples:
        >>> entrance([0.5, 0.5, 0.5]).tolist()
        [0.5, 0.125, 0.0625]
    """
    terms = _terms("nonpositive", nonpositive)
    if (largest := abs(terms).max()) > _LARGEST_SIGNED_TERM:
        raise DomainError(
            f"nonpositive must be at most {_LARGEST_SIGNED_TERM:g} in size, got {largest:.3g}: "
            "the signed sum would cancel. Take differences of survival() instead"
        )
    return -_exp_series(-terms)[1:]


def given_entrance(transforms: ArrayLike, probabilities: ArrayLike) -> float | complex:
    r""":math:`E[e^{zS_N} \mid \tau = N]`, from N terms on :math:`S_k \le 0` (Theorem 2.8).

    Raises:
        DomainError: If :math:`P(\tau = N)` is below 1e-9, where the signed sums lose their digits.
    """
    top, chance = (entrance(terms)[-1] for terms in _pair(transforms, probabilities))
    if chance < _SMALLEST_CONDITION:
        raise DomainError(
            f"probabilities must give entrance at the last step a chance of at least "
            f"{_SMALLEST_CONDITION:g}, got {max(chance, 0):.3g}"
        )
    return (top / chance).item()


def given_survival(transforms: ArrayLike, probabilities: ArrayLike) -> float | complex:
    r""":math:`E[e^{zS_N} \mid \tau > N]`, from N terms on :math:`S_k > 0` (Theorem 2.9)."""
    top, chance = (survival(terms)[-1] for terms in _pair(transforms, probabilities))
    if chance < 1e-290:
        raise DomainError(f"probabilities must leave some chance of survival, got {chance:.3g}")
    return (top / chance).item()


@quiet
def factorial_moments(positive: ArrayLike, order: int) -> Array:
    r""":math:`E[\tau(\tau - 1)\cdots(\tau - n + 1)]` for n from 1 to ``order`` (Theorem 2.6).

    Args:
        positive: :math:`P(S_k > 0)`, for so many :math:`k` that the rest is negligible.
        order: From 1 to 50.

    Raises:
        DomainError: If the sequence has not died away, as when a moment is infinite.

    Examples:
        >>> factorial_moments(0.5 ** np.arange(1, 200), order=2).round(12).tolist()
        [2.0, 4.0]
    """
    order = whole("order", order, at_least=1, at_most=50)
    sums = _taylor("positive", positive, 1.0, order - 1)
    scale = np.array([math.factorial(n) for n in range(1, order + 1)], dtype=float)
    return result(np.exp(sums[0]) * scale * _exp_series(np.arange(1, order) * sums[1:]))


@quiet
def generating_derivatives(nonpositive: ArrayLike, s: float, order: int) -> Array:
    r""":math:`E[s^\tau]` and its derivatives up to ``order``, for s in [0, 1) (Theorem 2.5).

    Args:
        nonpositive: :math:`P(S_k \le 0)`, for so many :math:`k` that :math:`s^k` is negligible.
        s: The point.
        order: From 0 to 50.

    Examples:
        >>> generating_derivatives([0.5] * 500, 0.75, order=1).round(12).tolist()
        [0.5, 1.0]
    """
    order = whole("order", order, at_least=0, at_most=50)
    sums = _taylor("nonpositive", nonpositive, single("s", s, at_least=0, below=1), order)
    scale = np.array([math.factorial(n) for n in range(order + 1)], dtype=float)
    derivatives = -np.exp(-sums[0]) * scale * _exp_series(-np.arange(1, order + 1) * sums[1:])
    derivatives[0] = -np.expm1(-sums[0])
    return result(derivatives)


def _taylor(name: str, probabilities: ArrayLike, s: float, order: int) -> Array:
    """Taylor coefficients at s of the sum of p_k x^k / k."""
    p = series(name, probabilities, at_least=0, at_most=1)
    k, i = np.arange(1, p.size + 1), np.arange(order + 1)[:, np.newaxis]
    if not order < p.size <= MAX_TERMS:
        raise DomainError(f"{name} must hold {order + 1} to {MAX_TERMS:,} terms, got {p.size:,}")
    terms = comb(k, i) * s ** np.maximum(k - i, 0) * p / k
    sums = terms.sum(axis=1)
    # The last tenth stands for all that follows, and spans the zeros of a periodic walk.
    last = terms[:, -max(p.size // 10, 2) :].sum(axis=1)
    if (last > 1e-13 * sums).any():
        raise DomainError(
            f"{name} must run until its terms are negligible, got {p.size:,} terms ending in "
            f"{p[-1]:.3g}: give more, unless the quantity is infinite"
        )
    return sums


@quiet
def _exp_series(terms: NDArray[Any]) -> NDArray[Any]:
    """The coefficients e of exp(sum of terms_k x^k / k), by n e_n = sum of terms_k e_(n-k)."""
    size = terms.size
    backward = np.ones(size + 1, dtype=terms.dtype)  # reversed, so that each product is contiguous
    for n in range(1, size + 1):
        backward[size - n] = terms[:n] @ backward[size - n + 1 :] / n
    result(abs(backward))
    return backward[::-1].copy()


def _terms(name: str, value: ArrayLike) -> NDArray[Any]:
    terms: NDArray[Any]
    if isinstance(value, list | tuple | np.ndarray) and np.iscomplexobj(value):
        terms = series(name, np.real(value)) + 1j * series(name, np.imag(value))
    else:
        terms = series(name, value)
    if terms.size > MAX_TERMS:
        raise DomainError(f"{name} must hold at most {MAX_TERMS:,} terms, got {terms.size:,}")
    return terms


def _pair(transforms: ArrayLike, probabilities: ArrayLike) -> tuple[NDArray[Any], Array]:
    top = _terms("transforms", transforms)
    bottom = series("probabilities", probabilities, at_least=0, at_most=1)
    if top.size != bottom.size:
        raise DomainError(
            f"transforms must be as many as the probabilities, {bottom.size}, got {top.size}"
        )
    return top, bottom
