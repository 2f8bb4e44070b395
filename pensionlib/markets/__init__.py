"""A fund with lognormal returns: its growth, its paths, and what regular saving in it comes to."""

from pensionlib.markets._accumulation import Accumulation, accumulate
from pensionlib.markets._lognormal import Lognormal
from pensionlib.markets._paths import Paths, simulate

__all__ = ["Accumulation", "Lognormal", "Paths", "accumulate", "simulate"]
