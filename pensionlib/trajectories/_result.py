"""A fitted model, and what follows from it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pensionlib._checks import Array, DomainError, quiet, real, result
from pensionlib.trajectories._em import squares
from pensionlib.trajectories._panel import Panel


@dataclass(frozen=True, eq=False)
class StandardErrors:
    """Shaped like the estimates in :class:`Fit`.

    Attributes:
        shares: Of the groups' shares.
        coefficients: Of their coefficients; 0 beyond a group's degree.
        sigma: Of the noise's standard deviation.
    """

    shares: Array
    coefficients: Array
    sigma: float


@dataclass(frozen=True, eq=False)
class Fit:
    r"""What :func:`fit` found. Groups of the same degree are in rising order of their mean level.

    Attributes:
        log_likelihood: Of the whole panel.
        shares: :math:`\pi_j`, one for each group.
        coefficients: :math:`\beta^j`: a row for each group, for 1, time, time², and so on. Terms
            beyond a group's degree are 0.
        sigma: The standard deviation of the noise.
        degrees: Of each group's curve.
        people: The distinct persons, sorted.
        posterior: The chance that each of them belongs to each group; ``(people, groups)``.
    """

    log_likelihood: float
    shares: Array
    coefficients: Array
    sigma: float
    degrees: tuple[int, ...]
    people: NDArray[Any] = field(repr=False)
    posterior: Array = field(repr=False)
    _panel: Panel = field(repr=False)
    _beta: Array = field(repr=False)

    @property
    def assignment(self) -> NDArray[np.intp]:
        """Each person's likeliest group, counted from 0."""
        return self.posterior.argmax(axis=1)

    @property
    def bic(self) -> float:
        r"""Nagin's :math:`\ln L - \tfrac12 k \ln N`, with k parameters. Higher is better."""
        parameters = sum(self.degrees) + 2 * len(self.degrees)
        return float(self.log_likelihood - parameters * np.log(self.people.size) / 2)

    @quiet
    def curves(self, time: ArrayLike) -> Array:
        """Each group's mean at these times; ``(groups, times)``."""
        basis = self._panel.basis(real("time", time).ravel())
        return result(self._panel.centre + self._panel.spread * self._beta @ basis.T)

    def growth_rates(self, *, logarithms: bool) -> Array:
        r""":math:`\lambda_j`: the constant growth per unit of time that fits each curve best.

        It is a regression of the logarithm of the curve on the panel's distinct times.

        Args:
            logarithms: Whether y is already the logarithm of the salary.
        """
        times = self._panel.times
        levels = self.curves(times)
        if times.size < 2 or not (logarithms or (levels > 0).all()):
            raise DomainError(
                f"growth needs two or more times, and positive curves unless logarithms is true, "
                f"got {times.size} times and a lowest value of {levels.min():g}"
            )
        logs = levels if logarithms else np.log(levels)
        return np.expm1(np.polyfit(times - times.mean(), logs.T, 1)[0])

    def standard_errors(self) -> StandardErrors:
        """From the observed information. They assume the model, with its independent noise."""
        groups, terms = self._beta.shape
        used = np.arange(terms) <= np.array(self.degrees)[:, np.newaxis]
        # The shares are a softmax, whose first argument is held at zero.
        free = np.concatenate([used.ravel(), np.arange(groups) > 0, [True]])
        information = self._information()[np.ix_(free, free)]
        size = np.sqrt(abs(information.diagonal()))
        if not size.all() or np.linalg.eigvalsh(information / np.outer(size, size))[0] < 1e-10:
            raise DomainError(
                f"the data cannot tell {groups} groups apart, so they have no standard errors: "
                "fit fewer groups"
            )
        covariance = np.zeros((free.size, free.size))
        covariance[np.ix_(free, free)] = np.linalg.inv(information)

        def errors(slopes: Array, start: int) -> Array:
            block = slice(start, start + len(slopes))
            return np.sqrt(np.einsum("ij,ik,kj->j", slopes, covariance[block, block], slopes))

        powers = self._panel.to_powers()
        return StandardErrors(
            errors(np.diag(self.shares) - np.outer(self.shares, self.shares), groups * terms),
            np.array([errors(powers, j * terms) for j in range(groups)]),
            float(self.sigma * np.sqrt(covariance[-1, -1])),
        )

    def _information(self) -> Array:
        """Louis's formula: the information with known groups, less the variance of their score."""
        (groups, terms), panel = self._beta.shape, self._panel
        xx, xy, _, count = panel.split(panel.sums)
        precision, size = (panel.spread / self.sigma) ** 2, groups * (terms + 1) + 1
        softmax = slice(groups * terms, -1)
        information, mean_score = np.zeros((size, size)), np.zeros((count.size, size))
        for j, (beta, weight) in enumerate(zip(self._beta, self.posterior.T, strict=True)):
            own, misfit = slice(j * terms, (j + 1) * terms), precision * panel.sums @ squares(beta)
            score = np.zeros_like(mean_score)
            score[:, own] = precision * (xy - xx @ beta)
            score[:, softmax] = np.eye(groups)[j] - self.shares
            score[:, -1] = misfit - count
            information[own, own] += precision * np.tensordot(weight, xx, 1)
            information[own, -1] += (cross := 2 * weight @ score[:, own])
            information[-1, own] += cross
            information[-1, -1] += 2 * weight @ misfit
            information -= score.T * weight @ score
            mean_score += score * weight[:, np.newaxis]
        spread = np.diag(self.shares) - np.outer(self.shares, self.shares)
        information[softmax, softmax] += count.size * spread
        return information + mean_score.T @ mean_score
