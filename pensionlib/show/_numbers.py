"""Numbers as prose wants them."""

from typing import SupportsFloat


class _Text(str):
    """Shows without quotes, so that it can stand inside a sentence."""

    def __repr__(self) -> str:
        return str(self)


def num(value: SupportsFloat, decimals: int = 2) -> str:
    """A number with fixed decimals and a true minus sign.

    Examples:
        >>> print(num(-1234.5678), num(-0.001))
        −1,234.57 0.00
    """
    return _Text(f"{float(value):z,.{decimals}f}".replace("-", "\N{MINUS SIGN}"))


def pct(value: SupportsFloat, decimals: int = 0) -> str:
    """A decimal rate as a percentage.

    Examples:
        >>> print(pct(0.0548, 1))
        5.5%
    """
    return _Text(f"{num(100 * float(value), decimals)}%")


def eur(value: SupportsFloat, decimals: int = 0) -> str:
    """An amount in euros.

    Examples:
        >>> print(eur(-2400))
        −€2,400
    """
    text = num(value, decimals)
    return _Text(f"{text[0]}€{text[1:]}" if text[0] == "\N{MINUS SIGN}" else f"€{text}")
