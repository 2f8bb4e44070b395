"""The EM algorithm, for many starting points at once.

A batch of models is an array ``(starts, groups, terms + 2)``. A group's row holds its coefficients,
the logarithm of its share, and the logarithm of the common sigma.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pensionlib._checks import Array
from pensionlib.trajectories._panel import Panel

LEAST_SIGMA = 1e-6  # of the spread of y; the sums cannot resolve less
_TINY = 1e-12


def squares(beta: Array) -> Array:
    """The weights that turn a person's sums into her squared distance from a curve."""
    outer = (beta[..., :, np.newaxis] * beta[..., np.newaxis, :]).reshape(*beta.shape[:-1], -1)
    one = np.ones((*beta.shape[:-1], 1))
    return np.concatenate([outer, -2 * beta, one, 0 * one], axis=-1)


def expect(panel: Panel, models: Array) -> tuple[Array, Array]:
    """Each model's log-likelihood, and the posterior chances ``(starts, groups, people)``."""
    log_shares, log_sigma = models[..., -2:-1], models[..., -1:]
    weights = -0.5 * squares(models[..., :-2]) * np.exp(-2 * log_sigma)
    weights[..., -1:] = -log_sigma - np.log(2 * np.pi) / 2
    joint = (weights.reshape(-1, weights.shape[-1]) @ panel.sums.T).reshape(*models.shape[:2], -1)
    joint += log_shares - np.logaddexp.reduce(log_shares, axis=1, keepdims=True)
    top = joint.max(axis=1, keepdims=True)
    joint -= top
    np.exp(np.maximum(joint, -300, out=joint), out=joint)  # subnormal numbers are very slow
    total = joint.sum(axis=1, keepdims=True)
    joint /= total
    return (top + np.log(total)).sum(axis=(1, 2)), joint


def maximise(panel: Panel, chances: Array, used: NDArray[Any]) -> Array:
    """Weighted least squares for each group. ``used`` marks the terms of each group's degree."""
    sums = (chances.reshape(-1, chances.shape[-1]) @ panel.sums).reshape(*chances.shape[:2], -1)
    xx, xy, _, count = panel.split(sums)
    ridge = np.eye(panel.terms) * _TINY * count[..., np.newaxis, np.newaxis]
    both = used[..., :, np.newaxis] & used[..., np.newaxis, :]
    beta = np.linalg.solve(xx * both + ridge, (xy * used)[..., np.newaxis])[..., 0]
    variance = np.vecdot(squares(beta), sums).sum(axis=1) / count.sum(axis=1)
    log_sigma = np.log(np.maximum(variance, LEAST_SIGMA**2)) / 2
    rest = np.broadcast_arrays(np.log(chances.mean(axis=-1)), log_sigma[:, np.newaxis])
    return np.concatenate([beta, np.stack(rest, axis=-1)], axis=-1)


def climb(
    panel: Panel, models: Array, used: NDArray[Any], tolerance: float, rounds: int
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Improve each model until a round gains less than ``tolerance`` per observation.

    A round is two EM steps and a leap along their trend, kept only if it helps (Varadhan and
    Roland's SQUAREM). Returns the models, their log-likelihoods, and which have converged.
    """
    models, values = models.copy(), np.full(len(models), -np.inf)
    going, enough = np.arange(len(models)), tolerance * panel.sums[:, -1].sum()

    def step(start: Array) -> tuple[Array, Array]:
        value, chances = expect(panel, start)
        return value, maximise(panel, chances, used)

    for _ in range(rounds):
        here = models[going]
        before, one = step(here)
        after, two = step(one)
        trend, bend = one - here, two - 2 * one + here
        ratio = np.linalg.norm(trend, axis=(1, 2)) / (np.linalg.norm(bend, axis=(1, 2)) + 1e-300)
        reach = np.clip(ratio, 1, 100)[:, np.newaxis, np.newaxis]
        leap = here + 2 * reach * trend + reach**2 * bend
        leap[..., -1] = np.clip(leap[..., -1], np.log(LEAST_SIGMA), 10)
        leapt, three = step(leap)
        models[going] = np.where((leapt >= after)[:, np.newaxis, np.newaxis], three, two)
        values[going] = np.fmax(leapt, after)
        if not (going := going[values[going] - before > enough]).size:
            break
    return models, values, ~np.isin(np.arange(len(models)), going)
