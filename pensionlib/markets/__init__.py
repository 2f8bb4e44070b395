"""Returns: a lognormal fund and regular saving in it, and futures resampled from history."""

from pensionlib.markets._accumulation import Accumulation, accumulate
from pensionlib.markets._bootstrap import Bootstrap
from pensionlib.markets._history import History, us_history
from pensionlib.markets._lognormal import Lognormal
from pensionlib.markets._paths import Paths, simulate

__all__ = [
    "Accumulation",
    "Bootstrap",
    "History",
    "Lognormal",
    "Paths",
    "accumulate",
    "simulate",
    "us_history",
]
