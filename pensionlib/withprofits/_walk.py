"""The normal random walk inside the fund, with every sequence scaled against underflow.

Steps are normal with standard deviation ``spread`` and mean ``drift * spread``. For a power j,
u_n = E[exp(-j S_n); tau > n] falls like rho^n / n^1.5 with rho = exp(-drift^2 / 2), and "scaled"
means divided by rho^n. Callers check the arguments and silence NumPy's warnings.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import erfcx, ndtr

from pensionlib import randomwalk
from pensionlib._checks import Array, frozen

# The trapezoidal rule in ln t, for integrands that vary on every scale from the drift's up to 1.
_STEP = 0.1
_T = np.exp(np.arange(-800, 26) * _STEP)


@lru_cache(maxsize=32)
def _scaled_survival(distance: float, n: int) -> Array:
    return frozen(randomwalk.survival(erfcx(distance * np.sqrt(np.arange(1, n + 1) / 2)) / 2))


@dataclass(frozen=True)
class Walk:
    drift: float
    spread: float

    @property
    def decay(self) -> float:
        """-ln rho."""
        return self.drift**2 / 2

    def distance(self, j: int) -> float:
        """Positive, except for j = 0 when the walk does not drift down."""
        return j * self.spread - self.drift

    def log_growth(self, j: int) -> float:
        """ln E[exp(-j X)]."""
        return j * self.spread * (j * self.spread / 2 - self.drift)

    def scale(self, n: int) -> Array:
        """rho^0, ..., rho^n."""
        return np.exp(-self.decay * np.arange(n + 1))

    def scaled_survival(self, j: int, n: int) -> Array:
        """u_0, ..., u_n, scaled."""
        return _scaled_survival(self.distance(j), n)

    def survival(self, j: int, n: int) -> Array:
        """u_0, ..., u_n."""
        if self.distance(j) < 0:  # the walk may escape for good, so u does not fall to zero
            return randomwalk.survival(ndtr(self.drift * np.sqrt(np.arange(1, n + 1))))
        return self.scaled_survival(j, n) * self.scale(n)

    def scaled_entrance(self, j: int, n: int) -> Array:
        """E[exp(-j S_k); tau = k] / rho^(k-1) for k = 1, ..., n."""
        rho = np.exp(-self.decay)
        if self.distance(j) < 0:  # here it is the signed series that is free of cancellation
            terms = erfcx(self.drift * np.sqrt(np.arange(1, n + 1) / 2)) / 2
            return rho * randomwalk.entrance(terms)
        u = self.scaled_survival(j, n)
        return np.exp(self.log_growth(j)) * u[:-1] - rho * u[1:]

    def entrance(self, j: int, n: int) -> Array:
        """E[exp(-j S_k); tau = k] for k = 1, ..., n."""
        return self.scaled_entrance(j, n) * self.scale(n - 1)

    def total(self, j: int, *, scaled: bool = False) -> float:
        """The sum of all u_n, or of all scaled ones."""
        exponent = _T**2 / 2 + (0 if scaled else self.decay)
        # log1p keeps the digits of small terms, and expm1 those of large ones.
        logs = np.where(exponent > 1, np.log1p(-np.exp(-exponent)), np.log(-np.expm1(-exponent)))
        return float(np.exp(-self._average(j, logs)))

    def time_above(self, j: int) -> float:
        """The sum over k of E[exp(-j S_k); S_k > 0]."""
        return self._average(j, 1 / np.expm1(_T**2 / 2 + self.decay))

    def scaled_tails(self, j: int, n: int) -> Array:
        """(u_k + u_(k+1) + ...) / rho^k for k = 0, ..., n."""
        if n * self.decay < 8:  # the tails are still large enough to find by subtraction
            head = np.append(0, self.survival(j, n)[:-1].cumsum())
            return (self.total(j) - head) / self.scale(n)
        tails = self.scaled_survival(j, n + int(30 / self.decay) + 1).copy()
        rho = np.exp(-self.decay)
        for k in range(tails.size - 2, -1, -1):
            tails[k] += rho * tails[k + 1]
        return tails[: n + 1]

    def _average(self, j: int, values: Array) -> float:
        """Sum a series in k under the integral sign, with no truncation however slowly it falls.

        With c the distance, E[exp(-j S_k); S_k > 0] is the integral over t > 0 of
        (rho exp(-t^2 / 2))^k c / (pi (c^2 + t^2)).
        """
        c = self.distance(j)
        return float(_STEP / np.pi * np.sum(values * c * _T / (c * c + _T**2)))
