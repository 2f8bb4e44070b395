"""How long people live, and what a pension for life is worth."""

from pensionlib.mortality._gompertz import Gompertz
from pensionlib.mortality._table import LifeTable

__all__ = ["Gompertz", "LifeTable"]
