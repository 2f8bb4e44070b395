"""Numbers as prose wants them."""

import math
from contextlib import suppress
from typing import SupportsFloat

from pensionlib._checks import UsageError


class _Text(str):
    """Shows without quotes, so that it can stand inside a sentence."""

    def __repr__(self) -> str:
        return str(self)


def _number(value: SupportsFloat) -> float:
    with suppress(TypeError, ValueError):
        if not math.isnan(number := float(value)):
            return number
    raise UsageError(f"value must be a single number, got {value!r}")


def num(value: SupportsFloat, decimals: int = 2) -> str:
    """A number with fixed decimals and a true minus sign. NaN is refused, and infinity is ∞.

    Examples:
        >>> print(num(-1234.5678), num(-0.001))
        −1,234.57 0.00
    """
    if decimals not in range(21):
        raise UsageError(f"decimals must be a whole number from 0 to 20, got {decimals!r}")
    text = f"{_number(value):z,.{int(decimals)}f}"
    return _Text(text.replace("-", "\N{MINUS SIGN}").replace("inf", "∞"))


def pct(value: SupportsFloat, decimals: int = 0) -> str:
    """A decimal rate as a percentage.

    Examples:
        >>> print(pct(0.0548, 1))
        5.5%
    """
    return _Text(f"{num(100 * _number(value), decimals)}%")


def eur(value: SupportsFloat, decimals: int = 0) -> str:
    """An amount in euros.

    Examples:
        >>> print(eur(-2400))
        −€2,400
    """
    text = num(value, decimals)
    return _Text(f"{text[0]}€{text[1:]}" if text[0] == "\N{MINUS SIGN}" else f"€{text}")
