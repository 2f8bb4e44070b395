"""Moments of the payout (78) without its interest: by renewal, and by quadrature on the chain."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.special import log_ndtr, ndtr

from pensionlib._checks import Array, DomainError
from pensionlib.markets._lognormal import normal_density
from pensionlib.withprofits._walk import Walk

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_PANEL = 2.0  # standard deviations of one step
_REACH = 9.0
_DIGITS = 28  # neglect exp(-28)
_MAX_WORK = 3_000_000  # grid points times periods
_MAX_NODES = 30_000


def _expansion(threshold: float, power: int) -> list[float]:
    """F^power is the sum over j of these times exp(-j Y)."""
    return [math.comb(power, j) * (threshold - 1) ** j for j in range(power + 1)]


def from_threshold(walk: Walk, threshold: float, periods: int, power: int) -> Array:
    """The moment after 0, 1, ..., ``periods`` periods: equations (79) and (81) as a recursion."""
    terms = list(enumerate(np.array(_expansion(threshold, power)) / threshold**power))
    moments = np.sum([term * walk.survival(j, periods) for j, term in terms], axis=0)
    first_bonus = np.sum([term * walk.entrance(j, periods) for j, term in terms], axis=0)
    for n in range(1, periods + 1):
        moments[n] += first_bonus[:n] @ moments[n - 1 :: -1]
    return moments


def in_stationarity(walk: Walk, threshold: float, periods: int) -> list[float]:
    """The first two moments. Y is measured in standard deviations of one step."""
    y, weights = _grid(walk, periods)
    states = np.append(0, y)
    kernel = _kernel(states + walk.drift, y)
    law = _stationary_law(walk, y, weights, kernel)
    step = kernel @ sparse.diags(weights)
    moments = []
    for power in (1, 2):
        terms = list(enumerate(_expansion(threshold, power)))
        ratio = np.sum([term * np.exp(-j * walk.spread * states) for j, term in terms], axis=0)
        bonus = np.sum([term * _below_zero(walk, states, j) for j, term in terms], axis=0)
        bonus /= threshold**power
        # Carry the excess over 1, which vanishes beyond the grid.
        excess, gain = ratio - 1, bonus - ndtr(-states - walk.drift)
        for _ in range(periods):
            excess = step @ excess[1:] + bonus * excess[0] + gain
        moments.append(float(1 + law @ ((1 + excess) / ratio - 1)))
    return moments


def _grid(walk: Walk, periods: int) -> tuple[Array, Array]:
    """It ends where the chain never goes, or where the surplus is too small ever to matter."""
    never = _DIGITS / (2 * -walk.drift)
    too_small = (_DIGITS + periods * walk.log_growth(2) / 2) / walk.spread
    panels = math.ceil(max(min(never, too_small), 2 * _REACH) / _PANEL)
    size = panels * _NODES.size
    if size > _MAX_NODES or size * periods > _MAX_WORK:
        raise DomainError(
            f"period must be longer, or the horizon shorter: {periods:,} periods on {size:,} grid "
            f"points exceed the limits of {_MAX_NODES:,} points and {_MAX_WORK:,} for the product"
        )
    y = _PANEL * (np.arange(panels)[:, np.newaxis] + (_NODES + 1) / 2)
    return y.ravel(), np.tile(_PANEL * _WEIGHTS / 2, panels)


def _kernel(centres: Array, y: Array) -> sparse.csr_array:
    """The density of a step from each state to each grid point, as a band."""
    width = min(y.size, (math.ceil(2 * _REACH / _PANEL) + 1) * _NODES.size)
    first = np.minimum(np.searchsorted(y, centres - _REACH), y.size - width)
    columns = first[:, np.newaxis] + np.arange(width)
    values = normal_density(y[columns] - centres[:, np.newaxis])
    starts = width * np.arange(centres.size + 1)
    return sparse.csr_array((values.ravel(), columns.ravel(), starts), (centres.size, y.size))


def _stationary_law(walk: Walk, y: Array, weights: Array, kernel: sparse.csr_array) -> Array:
    """The mass at zero and at each grid point. Beyond the grid the density is exponential."""
    atom, end, rate = 1 / walk.total(0), weights.sum(), -2 * walk.drift
    # What steps back in from beyond the end, per unit of density at the last point.
    inflow = np.exp(rate * (y[-1] - y) + log_ndtr(y - end + walk.drift))
    last = sparse.csr_array((inflow, (np.arange(y.size), [y.size - 1] * y.size)), (y.size,) * 2)
    system = sparse.eye_array(y.size) - kernel[1:].T @ sparse.diags(weights) - last
    source = atom * normal_density(y - walk.drift)
    return np.append(atom, weights * spsolve(system.tocsc(), source, permc_spec="NATURAL"))


def _below_zero(walk: Walk, states: Array, j: int) -> Array:
    """E[exp(-j (y + X)); y + X <= 0], with y in the walk's own units."""
    tilt = j * walk.spread
    return np.exp(walk.log_growth(j) - tilt * states + log_ndtr(tilt - states - walk.drift))
