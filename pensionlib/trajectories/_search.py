"""Looking for the highest of the likelihood's many peaks."""

from itertools import combinations, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pensionlib._checks import Array
from pensionlib.trajectories._em import climb, expect, maximise, squares
from pensionlib.trajectories._panel import Panel

_SAMPLE, _BATCH, _MOST_MOVES = 2000, 20, 60
_ROUGH, _ROUGH_ROUNDS = 1e-6, 40


def search(panel: Panel, used: NDArray[Any], starts: int, rng: np.random.Generator) -> Array:
    """A batch of one model near the best peak that was found, on at most 2,000 people.

    The best random start is improved by moves that EM cannot make, for as long as they help.
    """
    if len(panel.sums) > _SAMPLE:
        panel = panel.some(rng.choice(len(panel.sums), _SAMPLE, replace=False))
    own = _own_curves(panel)
    model, value = _best(
        panel, [_scattered(panel, own, len(used), rng) for _ in range(starts)], used
    )
    while starts > 1 and len(used) > 1:
        moved, higher = _best(panel, _moves(panel, model, own, used, rng), used)
        if higher < value + 100 * _ROUGH * panel.sums[:, -1].sum():
            return moved if higher > value else model
        model, value = moved, higher
    return model


def _best(panel: Panel, guesses: list[Array], used: NDArray[Any]) -> tuple[Array, float]:
    found: list[tuple[Array, float]] = []
    for first in range(0, len(guesses), _BATCH):
        start = maximise(panel, np.array(guesses[first : first + _BATCH]) + 1e-6, used)
        found += zip(*climb(panel, start, used, _ROUGH, _ROUGH_ROUNDS)[:2], strict=True)
    model, value = max(found, key=lambda pair: pair[1])
    return model[np.newaxis], value


def _own_curves(panel: Panel) -> Array:
    """Each person's curve, with its shape shrunk towards everyone's, since she has few points."""
    xx, xy, _, _ = panel.split(panel.sums)
    common = np.linalg.lstsq(xx.sum(axis=0), xy.sum(axis=0))[0]
    stiffness = np.diag(np.arange(panel.terms) ** 2.0)
    return common + np.linalg.solve(xx + stiffness, (xy - xx @ common)[..., np.newaxis])[..., 0]


def _scattered(panel: Panel, own: Array, groups: int, rng: np.random.Generator) -> Array:
    """Gather people around a few of them, chosen far apart as in k-means++."""
    distances = np.empty((groups, len(own)))
    nearest = np.ones(len(own))
    for j in range(groups):
        chosen = rng.choice(len(own), p=nearest / nearest.sum())
        distances[j] = np.maximum(panel.sums @ squares(own[chosen]), 1e-12)
        nearest = distances[: j + 1].min(axis=0)
    return np.eye(groups)[rng.permutation(groups)][:, distances.argmin(axis=0)]


def _moves(
    panel: Panel, model: Array, own: Array, used: NDArray[Any], rng: np.random.Generator
) -> list[Array]:
    """Close one group and halve another; or let two groups of different degrees change members."""
    groups, chances = len(used), expect(panel, model)[1][0]
    pairs, guesses = list(permutations(range(groups), 2)), []
    for closed, halved in rng.permutation(pairs)[:_MOST_MOVES]:
        without = model.copy()
        without[0, closed, -2] = -np.inf
        guess = expect(panel, without)[1][0]
        apart = own - np.average(own, axis=0, weights=guess[halved])
        widest = np.linalg.eigh(apart.T * guess[halved] @ apart)[1][:, -1]
        guess[closed] = guess[halved] * (apart @ widest > 0)
        guess[halved] -= guess[closed]
        guesses.append(guess)
    for pair in map(list, combinations(range(groups), 2)):
        if (used[pair[0]] != used[pair[1]]).any():
            guesses.append(chances.copy())
            guesses[-1][pair] = chances[pair[::-1]]
    return guesses
