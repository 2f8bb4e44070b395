"""The variance of the mix, and the least saving that brings it down to a target."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pensionlib._checks import Array, DomainError, Real, broadcast, quiet, real, result


@dataclass(frozen=True)
class Mix:
    r"""A saving, the weight that goes best with it, and what they achieve.

    Attributes:
        payg_share: :math:`x`, the weight of pay-as-you-go, from 0 to 1.
        saving: :math:`a`, a year.
        gain: :math:`G`, the share of :math:`\operatorname{Var}(\tau_1)` that is removed.
    """

    payg_share: Real
    saving: Real
    gain: Real


@quiet
def optimum(
    gain: ArrayLike, k: ArrayLike, payg_variance: ArrayLike, correlation: ArrayLike = 0.0
) -> Mix:
    r"""The least saving that cuts the variance by ``gain``, and its mix. Arguments broadcast.

    With independent risks, :math:`x^* = 1 - G^*` and
    :math:`a^* = \sqrt{G^* K / ((1 - G^*) \operatorname{Var}\tau_1)}`. If the correlation is at most
    :math:`-\sqrt{G^*}`, any saving above zero will do, and the limits 0 and 1 are returned.

    Args:
        gain: :math:`G^*`, at least 0 and below 1.
        k: :math:`K`, the variance of :math:`\tau_2` for a saving of 1; at least 0.
        payg_variance: Above 0.
        correlation: Of :math:`\tau_1` and :math:`\tau_2`, from -1 to 1.

    Examples:
        >>> best = optimum(0.5, k=4e6, payg_variance=0.64)
        >>> best.payg_share, round(best.saving)
        (0.5, 2500)
    """
    gain, unit, rho = _checked(k, payg_variance, correlation, gain=_target(gain))
    odds = np.sqrt(gain / (1 - gain))
    saving = rho + np.sqrt(1 - rho**2) * odds
    share = (1 - gain) * (1 - rho * odds / np.sqrt(1 - rho**2))
    corners = [(gain == 0) | (saving <= 0), share <= 0]
    saving = np.select(corners, [0, 1 / np.sqrt(1 - gain)], saving)
    return Mix(result(np.select(corners, [1, 0], share)), result(unit * saving), result(gain))


@quiet
def best_mix(
    saving: ArrayLike, k: ArrayLike, payg_variance: ArrayLike, correlation: ArrayLike = 0.0
) -> Mix:
    """The mix of least variance for a given saving, above 0. Otherwise like :func:`optimum`.

    Examples:
        >>> round(best_mix(5000, k=4e6, payg_variance=0.64).gain, 9)
        0.8
    """
    saving, unit, rho = _checked(k, payg_variance, correlation, saving=_saving(saving))
    curvature, lean = _parabola(unit / saving, rho)
    funded = np.where(curvature > 0, np.clip(lean / curvature, 0, 1), 0)
    return Mix(result(1 - funded), result(saving), result(funded * (2 * lean - curvature * funded)))


@quiet
def allowed_shares(
    saving: ArrayLike,
    gain: ArrayLike,
    k: ArrayLike,
    payg_variance: ArrayLike,
    correlation: ArrayLike = 0.0,
) -> tuple[Real, Real]:
    """The lowest and the highest weight of pay-as-you-go that meet inequality (2).

    Raises:
        DomainError: If the saving is too small for any weight to reach the gain.

    Examples:
        >>> [round(x, 3) for x in allowed_shares(3000, 0.5, k=4e6, payg_variance=0.64)]
        [0.179, 0.641]
    """
    given = {"saving": _saving(saving), "gain": _target(gain)}
    saving, gain, unit, rho = _checked(k, payg_variance, correlation, **given)
    least = np.asarray(optimum(gain, unit**2, 1, rho).saving)
    if (short := saving < least * (1 - 1e-12)).any():
        has, needs, wants = (float(x[short].flat[0]) for x in (saving, least, gain))
        reach = np.asarray(best_mix(saving, unit**2, 1, rho).gain)[short].flat[0]
        raise DomainError(
            f"saving must be at least {needs:,.6g} to reach a gain of {wants:g}, got {has:,.6g}, "
            f"which reaches {reach:.3f}"
        )
    curvature, lean = _parabola(unit / saving, rho)
    width = np.sqrt(np.maximum(lean**2 - curvature * gain, 0))
    most, fewest = (np.where(curvature > 0, (lean + s * width) / curvature, s) for s in (1, -1))
    return result(1 - np.clip(most, 0, 1)), result(1 - np.clip(fewest, 0, 1))


def _parabola(ratio: Array, rho: Array) -> tuple[Array, Array]:
    """A funded weight w gains 2 lean w - curvature w^2. ``ratio`` is sd(tau2) / sd(tau1)."""
    return (ratio - rho) ** 2 + 1 - rho**2, 1 - rho * ratio


def _target(gain: ArrayLike) -> Array:
    return real("gain", gain, at_least=0, below=1)


def _saving(saving: ArrayLike) -> Array:
    return real("saving", saving, above=0)


def _checked(
    k: ArrayLike, payg_variance: ArrayLike, correlation: ArrayLike, **others: Array
) -> tuple[Array, ...]:
    """The others; the saving at which the two variances are equal; and the correlation."""
    *rest, k, variance, rho = broadcast(
        **others,
        k=real("k", k, at_least=0),
        payg_variance=real("payg_variance", payg_variance, above=0),
        correlation=real("correlation", correlation, at_least=-1, at_most=1),
    )
    return *rest, np.sqrt(k / variance), rho
