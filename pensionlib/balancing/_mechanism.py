"""The automatic balancing mechanism: the paper's nonlinear programme."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pensionlib._checks import Array, DomainError, instance, quiet, series, single
from pensionlib.balancing._cohorts import Cohorts
from pensionlib.balancing._projection import Projection, checked_levers, projection
from pensionlib.balancing._scheme import Limits, Scheme
from pensionlib.balancing._sqp import Programme

LEVERS = ("contribution_rate", "retirement_age", "indexation")
_UNITS = np.array([[0.01], [1], [-0.01]])  # one unit of hardship: a point, a year, a point less
_ROUNDING = 1e-9


class UnsustainableError(DomainError):
    """Even the hardest reform that the limits allow runs out of money.

    Attributes:
        year: The first year in which it does.
        shortfall: The money that is missing then.
        hardest: That reform's :class:`Projection`.
    """

    def __init__(self, hardest: Projection, year: int) -> None:
        at = year - hardest.years[0]
        self.hardest, self.year, self.shortfall = hardest, year, float(-hardest.fund[at])
        amount = format(self.shortfall, ",.0f" if self.shortfall >= 100 else ".3g")
        super().__init__(
            f"no allowed reform can save this scheme: even the hardest first fails in {year}, with "
            f"a shortfall of {amount} ({1 - hardest.liquidity[at]:.2%} of that year's "
            "pensions). Widen the limits, free another lever or lower replacement_rate"
        )

    def __reduce__(self) -> tuple[type, tuple[Projection, int]]:
        return type(self), (self.hardest, self.year)


@quiet
def balance(
    scheme: Scheme,
    limits: Limits | None = None,
    *,
    levers: str | Sequence[str] = LEVERS,
    tie_break: float = 0.01,
    weights: ArrayLike = (1, 1, 1),
    enacted: Projection | None = None,
) -> Projection:
    r"""The reform that keeps the fund as small as it can be without going below zero.

    Very different reforms come close to the least value of the paper's objective (1). So we add
    a small cost of change, and minimise

    .. math::
        \sum_n \frac{F_n / B_0}{(1 + \delta)^n} + \varepsilon \sum_n \left[
        w_1 (100 (c_n - c_0))^2 + w_2 (x_n - x_0)^2 + w_3 (100 (\lambda_n - \lambda_0))^2 \right].

    The first year is given, and its fund may be negative. Every later fund is at least
    :math:`-10^{-8}` of that year's expenditure. The problem is not convex, so the optimum is local.

    Args:
        scheme: The rules and assumptions.
        limits: By default the paper's.
        levers: Which of ``"contribution_rate"``, ``"retirement_age"`` and ``"indexation"`` may
            move. The others stay as they are.
        tie_break: :math:`\varepsilon`, from 0, the paper's problem, to 1e6, least change alone.
        weights: :math:`w`, one for each of the three levers, from 0.001 to 1000.
        enacted: An earlier plan, cut off by :meth:`Projection.until`. Its levers are kept, and
            only the years after it are chosen and must be liquid.

    Raises:
        UnsustainableError: If no reform within the limits keeps the fund from going negative.

    Examples:
        >>> from pensionlib.demography import europe
        >>> reform = balance(Scheme(europe(), 0.53, 0.1614))
        >>> print(f"{reform.contribution_rate[-1]:.1%} at {reform.retirement_age[-1]:.1f}")
        18.5% at 68.6
    """
    instance("scheme", scheme, Scheme)
    instance("limits", limits := Limits() if limits is None else limits, Limits)
    free = _free(levers)
    penalties = series("weights", weights, at_least=1e-3, at_most=1e3)
    if penalties.size != 3:
        raise DomainError(f"weights must be three numbers, one a lever, got {penalties.size}")
    penalties *= single("tie_break", tie_break, at_least=0, at_most=1e6)
    start, given = _so_far(scheme, enacted)
    cohorts, origin, count = Cohorts(scheme), start[:, :1], scheme.years.size - given
    low, high, steps = _envelopes(scheme, limits, start[:, given - 1], count, free)

    def with_choice(z: Array) -> Array:
        chosen = start.copy()
        chosen[free, given:] = origin[free] + _UNITS[free] * z.reshape(-1, count)
        return chosen

    hardest = projection(cohorts, with_choice(high))
    scale = hardest.expenditure[given:]

    def jacobian(z: Array) -> Array:
        slopes = cohorts.slopes(with_choice(z))[given:, free, given:] * _UNITS[free]
        return slopes.reshape(count, -1) / scale[:, np.newaxis]

    failing = np.flatnonzero(hardest.fund[given:] / scale < -_ROUNDING)
    # With very fast wage growth a later age can cost money, and a milder reform may yet succeed.
    hopeless = failing.size and (jacobian(high)[failing[0]] >= 0).all()
    programme = Programme(
        f=lambda z: cohorts.flows(with_choice(z))[2][given:] / scale,
        jacobian=jacobian,
        prices=hardest.discount[given:] * scale / hardest.expenditure[0],
        penalties=np.repeat(penalties[free], count),
        low=low,
        high=high,
        changes=np.kron(np.eye(len(free)), np.diff(np.eye(count), axis=0)).astype(float),
        steps=np.repeat(steps, count - 1),
    )
    if not hopeless and (best := programme.solve()) is not None:
        return projection(cohorts, with_choice(best))
    if failing.size:
        raise UnsustainableError(hardest, int(scheme.years[given + failing[0]]))
    raise DomainError(f"the search did not settle with tie_break {tie_break:g}; try a larger one")


def _free(levers: str | Sequence[str]) -> list[int]:
    names = list(levers) if isinstance(levers, list | tuple | set) else [levers]
    if not names or any(not isinstance(name, str) or name not in LEVERS for name in names):
        raise DomainError(f"levers must be one or more of {', '.join(LEVERS)}, got {levers!r}")
    return [i for i, name in enumerate(LEVERS) if name in names]


def _so_far(scheme: Scheme, enacted: Projection | None) -> tuple[Array, int]:
    """The levers if nothing more is done, and the number of years that are given."""
    if enacted is None:
        return checked_levers(scheme, None, None, None), 1
    instance("enacted", enacted, Projection)
    years, left = scheme.years, scheme.years.size - enacted.years.size
    if enacted.years[0] != years[0] or left < 1:
        raise DomainError(
            f"enacted must start in {years[0]} and end before {years[-1]}, got "
            f"{enacted.years[0]} to {enacted.years[-1]}"
        )
    held = (np.pad(getattr(enacted, name), (0, left), "edge") for name in LEVERS)
    return checked_levers(scheme, *held), enacted.years.size


def _envelopes(
    scheme: Scheme, limits: Limits, now: Array, count: int, free: list[int]
) -> tuple[Array, Array, Array]:
    """The mildest and the hardest paths of the free levers, and their steps, in hardship units."""
    ends = {
        "max_contribution_rate": limits.max_contribution_rate,
        "max_retirement_age": limits.max_retirement_age,
        "min_indexation": limits.min_indexation,
    }
    origin, units = np.array([getattr(scheme, name) for name in LEVERS]), _UNITS[:, 0]
    here, end = (now - origin) / units, (np.array([*ends.values()]) - origin) / units
    steps = np.array([limits.contribution_step, limits.age_step, -limits.indexation_step]) / units
    least = np.maximum(here, [-np.inf, -np.inf, (limits.max_indexation - origin[2]) / units[2]])
    for i in free:
        if here[i] > end[i] + _ROUNDING:
            name = list(ends)[i]
            raise DomainError(
                f"{LEVERS[i]} must start within the limits' {name} of {ends[name]:g}, "
                f"got {now[i]:g}"
            )
    if 2 in free and least[2] > here[2] + steps[2] + _ROUNDING:
        raise DomainError(
            f"indexation must start within indexation_step {limits.indexation_step:g} of "
            f"max_indexation {limits.max_indexation:g}, got {now[2]:g}"
        )
    if 1 in free and limits.max_retirement_age >= int(scheme.population.ages[-1]):
        raise DomainError(
            f"max_retirement_age must be below the population's top age "
            f"{scheme.population.ages[-1]}, got {limits.max_retirement_age:g}"
        )
    high = np.minimum(here + np.outer(np.arange(1, count + 1), steps), end).T
    low = np.minimum(least[:, np.newaxis], high)
    return low[free].ravel(), high[free].ravel(), steps[free]
