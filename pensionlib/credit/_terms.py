"""The terms of a credit, checked."""

from numpy.typing import ArrayLike

from pensionlib._checks import Array, real
from pensionlib.markets._lognormal import Lognormal, with_fund

_DOMAINS: dict[str, dict[str, float]] = {
    "alpha": {"above": 0},
    "barrier": {"at_least": -1},
    "horizon": {"above": 0},
    "level": {"above": 0, "below": 1},
    "probability": {"above": 0, "at_most": 1},
}


def term(name: str, value: ArrayLike) -> Array:
    """One term, checked against its domain."""
    return real(name, value, **_DOMAINS[name])


def terms(fund: Lognormal, **given: ArrayLike) -> tuple[Array, ...]:
    """The fund's mu and sigma, then the given terms, checked and in one shape."""
    return with_fund(fund, **{name: term(name, value) for name, value in given.items()})
