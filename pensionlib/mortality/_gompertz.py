"""Gompertz's law: the force of mortality grows exponentially with age."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import exp1, hyperu

from pensionlib._checks import Array, Real, broadcast, quiet, real, result, single, whole
from pensionlib.mortality._table import OLDEST, LifeTable


def dying_within_a_year(age: NDArray[Any], mode: Array, scale: float) -> Array:
    """The chance of death, under a mode that may differ from one age or year to the next."""
    return -np.expm1(-np.exp((age - mode) / scale) * np.expm1(1 / scale))


@dataclass(frozen=True)
class Gompertz:
    r"""A force of mortality :math:`e^{(x - m)/b} / b` at age :math:`x`.

    Attributes:
        mode: :math:`m`, the commonest age at death, from 1 to 150.
        scale: :math:`b`, the years over which the force grows by a factor e, from 1 to 50.

    Examples:
        >>> law = Gompertz(mode=86.65, scale=9.04)
        >>> round(law.survival(65, years=20), 3), round(law.life_expectancy(65), 1)
        (0.476, 18.9)
    """

    mode: float
    scale: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "mode", single("mode", self.mode, at_least=1, at_most=150))
        object.__setattr__(self, "scale", single("scale", self.scale, at_least=1, at_most=50))

    def force(self, age: ArrayLike) -> Real:
        """Deaths a year per person alive at that age."""
        return result(self._level(age) / self.scale)

    @quiet
    def survival(self, age: ArrayLike, years: ArrayLike) -> Real:
        """:math:`{}_tp_x`, the chance of living that many more years. Arguments broadcast."""
        level, years = broadcast(age=self._level(age), years=real("years", years, at_least=0))
        return result(np.exp(-level * np.expm1(years / self.scale)))

    @quiet
    def life_expectancy(self, age: ArrayLike) -> Real:
        """Expected further years of life."""
        z = self._level(age)
        # exp(z) overflows at ages far beyond the mode; Tricomi's function is the same product.
        return result(self.scale * np.where(z < 500, np.exp(z) * exp1(z), hyperu(1, 1, z)))

    @quiet
    def table(self, age: int = 0, improvement: float = 0.0) -> LifeTable:
        """The life table of those who have this whole age now, up to age 130.

        Args:
            age: The table's first age.
            improvement: The years by which the mode rises in each calendar year, from -0.5 to 0.5.
                With 0 this is a period table, and otherwise a cohort table.
        """
        ages = np.arange(whole("age", age, at_least=0, at_most=OLDEST), OLDEST + 1)
        later = single("improvement", improvement, at_least=-0.5, at_most=0.5) * (ages - age)
        q = dying_within_a_year(ages, self.mode + later, self.scale)
        return LifeTable(np.append(q[:-1], 1), age)

    def _level(self, age: ArrayLike) -> Array:
        return np.exp((real("age", age, at_least=0, at_most=200) - self.mode) / self.scale)
