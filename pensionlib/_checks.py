"""Checks on what goes into a model and on what comes out."""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Real: TypeAlias = float | Array
"""A float for scalar arguments, otherwise an array of their broadcast shape."""

_P = ParamSpec("_P")
_T = TypeVar("_T")


class DomainError(ValueError):
    """An argument lies outside the model's domain. The message says which, and what is allowed."""


class UsageError(DomainError):
    """A mistake in the code that shows a result. An explorer lets it through, to be mended."""


@contextmanager
def usage() -> Iterator[None]:
    """Within this, a refused argument is a :class:`UsageError`."""
    try:
        yield
    except DomainError as error:
        raise UsageError(*error.args) from None


def real(
    name: str,
    value: ArrayLike,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> Array:
    """Return a copy of ``value`` as a float array, if it is finite and within the bounds."""
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or value is None:
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise DomainError(
            f"{name} must be a real number or an array of them, got {value!r}"
        ) from None
    if array.size == 0:
        raise DomainError(f"{name} must hold at least one number, got an empty array")
    rules = [
        (words, holds, bound)
        for words, holds, bound in [
            ("above", operator.gt, above),
            ("at least", operator.ge, at_least),
            ("below", operator.lt, below),
            ("at most", operator.le, at_most),
        ]
        if bound is not None
    ]
    good = np.isfinite(array)
    for _, holds, bound in rules:
        good = good & holds(array, bound)
    if not good.all():
        allowed = " and ".join(["finite", *(f"{words} {bound:g}" for words, _, bound in rules)])
        raise DomainError(f"{name} must be {allowed}, got {float(array[~good].flat[0])!r}")
    return array


def floats(name: str, value: ArrayLike) -> Array:
    """Like :func:`real`, where NaN, infinity and an empty array have a meaning."""
    try:
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise DomainError(f"{name} must be a number or an array of them, got {value!r}") from None


def single(name: str, value: ArrayLike, **bounds: float) -> float:
    """Like :func:`real`, for an argument that does not broadcast."""
    array = real(name, value, **bounds)
    if array.ndim:
        raise DomainError(f"{name} must be a single number here, got shape {array.shape}")
    return float(array)


def series(name: str, value: ArrayLike, **bounds: float) -> Array:
    """Like :func:`real`, for a one-dimensional sequence."""
    array = real(name, value, **bounds)
    if array.ndim != 1:
        raise DomainError(f"{name} must be a one-dimensional sequence, got shape {array.shape}")
    return array


def increasing(name: str, value: ArrayLike, **bounds: float) -> Array:
    """Like :func:`series`, for a strictly increasing one. Whole numbers come back as integers."""
    array = series(name, value, **bounds)
    if (stalls := np.flatnonzero(np.diff(array) <= 0)).size:
        first, second = array[stalls[0] : stalls[0] + 2]
        raise DomainError(f"{name} must increase, got {second:g} after {first:g}")
    return array.astype(int) if (array % 1 == 0).all() and abs(array).max() < 1e15 else array


def frozen(array: Array) -> Array:
    """Make an array read-only, so that a frozen result cannot be changed through it."""
    array.flags.writeable = False
    return array


def whole(name: str, value: int, *, at_least: int, at_most: int) -> int:
    """Return ``value`` if it is an integer within the bounds."""
    is_integer = isinstance(value, int | np.integer) and not isinstance(value, bool)
    if not (is_integer and at_least <= value <= at_most):
        raise DomainError(
            f"{name} must be a whole number from {at_least:,} to {at_most:,}, got {value!r}"
        )
    return int(value)


def generator(seed: int | None) -> np.random.Generator:
    """Random numbers from a seed, or fresh ones for None."""
    return np.random.default_rng(
        None if seed is None else whole("seed", seed, at_least=0, at_most=2**64 - 1)
    )


def instance(name: str, value: object, kind: type) -> None:
    """Refuse a ``value`` that is not a ``kind``."""
    if not isinstance(value, kind):
        raise DomainError(f"{name} must be a {kind.__name__}, got {value!r}")


def broadcast(**arrays: ArrayLike) -> tuple[Array, ...]:
    """Broadcast the arguments against each other, naming them if their shapes clash."""
    try:
        return tuple(np.broadcast_arrays(*(np.asarray(a, dtype=float) for a in arrays.values())))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(a)}" for name, a in arrays.items() if np.ndim(a))
        raise DomainError(f"shapes must broadcast together, got {shapes}") from None


def result(value: ArrayLike) -> Any:
    """Hand back a float for a scalar and an array otherwise; refuse a value that overflowed."""
    array = np.asarray(value, dtype=float)
    if not np.isfinite(array).all():
        raise DomainError(
            "the result is too large for floating point: reduce the rates, amounts or horizon "
            "(rates are decimals, so 4% is 0.04)"
        )
    return float(array) if array.ndim == 0 else array


def quiet(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Silence NumPy's warnings in a function whose output goes through :func:`result`.

    Closed forms reach their limits through log(0) and through the unused branch of ``np.where``.
    """

    @wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return wrapper
