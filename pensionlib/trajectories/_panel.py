"""A panel reduced to the few sums per person that the likelihood needs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from numpy.typing import NDArray

from pensionlib._checks import Array


@dataclass(frozen=True, eq=False)
class Panel:
    """Time is mapped to [-1, 1] and y is standardised, so that the sums are well conditioned.

    With X for a person's Legendre polynomials in time, her row of ``sums`` is X'X, X'y, y'y and
    her number of observations.
    """

    sums: Array
    terms: int
    times: Array
    centre: float
    spread: float

    @classmethod
    def of(cls, person: NDArray[np.intp], time: Array, y: Array, terms: int) -> "Panel":
        times, at = np.unique(time, return_inverse=True)
        shell = cls(np.empty(0), terms, times, float(y.mean()), float(y.std()))
        basis, y = shell.basis(times).T, (y - shell.centre) / shell.spread
        columns = [np.bincount(person, (a * b)[at]) for a in basis for b in basis]
        columns += [np.bincount(person, a[at] * y) for a in basis]
        columns += [np.bincount(person, y * y), np.bincount(person)]
        return replace(shell, sums=np.column_stack(columns))

    def basis(self, time: Array) -> Array:
        """The polynomials at these times, along a new last axis."""
        first, last = self._domain
        mapped = (2 * time - first - last) / (last - first)
        return np.asarray(legendre.legvander(mapped, self.terms - 1), dtype=float)

    def to_powers(self) -> Array:
        """The matrix that turns a row of our coefficients into those of 1, t, t^2, ... for y."""
        rows = [
            Legendre(row, self._domain).convert(kind=Polynomial).coef for row in np.eye(self.terms)
        ]
        return self.spread * np.array([np.pad(row, (0, self.terms - row.size)) for row in rows])

    def split(self, sums: Array) -> tuple[Array, Array, Array, Array]:
        """X'X, X'y, y'y and the count, from the last axis."""
        square = self.terms**2
        xx = sums[..., :square].reshape(*sums.shape[:-1], self.terms, self.terms)
        return xx, sums[..., square:-2], sums[..., -2], sums[..., -1]

    def some(self, people: NDArray[Any]) -> "Panel":
        return replace(self, sums=self.sums[people])

    @property
    def _domain(self) -> tuple[float, float]:
        return self.times[0], self.times[-1] + (self.times.size == 1)
