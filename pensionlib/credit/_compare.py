"""Lump sum, continuous repayment, or paying the higher contribution (section 5)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pensionlib._checks import DomainError, Real, quiet, result
from pensionlib.credit._continuous import continuous, highest_barrier, minimum_alpha
from pensionlib.credit._terms import terms
from pensionlib.markets._lognormal import Lognormal


@dataclass(frozen=True)
class Comparison:
    """The contributor's expected loss under each strategy, per unit of debt.

    Attributes:
        lump_sum_loss: :math:`L_d`.
        continuous_loss: :math:`L_c` at the optimal barrier; infinite where no barrier is credible.
        best: ``"LS"`` or ``"C"``, whichever loses less; ``"PAYG"`` if neither loss is negative.
    """

    lump_sum_loss: Real
    continuous_loss: Real
    best: str | NDArray[np.str_]


@quiet
def compare(
    fund: Lognormal,
    alpha: ArrayLike,
    probability: ArrayLike,
    horizon: ArrayLike = 1.0,
    *,
    baseline: Literal["common", "paper"] = "common",
) -> Comparison:
    r"""Choose the strategy with the least expected loss to the contributor. Arguments broadcast.

    Args:
        fund: The fund.
        alpha: The stake per unit of debt, above 0.
        probability: The payback probability that continuous repayment must reach.
        horizon: Years until settlement.
        baseline: With ``"common"`` both losses are measured against paying the debt directly:
            :math:`L_c = \alpha - \alpha V - 1` and :math:`L_d = \alpha - \alpha E[F_t]`.
            With ``"paper"``, :math:`L_d` is 1 higher, which gives Table 9.

    Examples:
        >>> fund = Lognormal(0.04, 0.2)
        >>> compare(fund, 10, 0.5, baseline="paper").best, compare(fund, 10, 0.5).best
        ('C', 'LS')
    """
    if baseline not in ("common", "paper"):
        raise DomainError(f"baseline must be 'common' or 'paper', got {baseline!r}")
    _, _, alpha, _, years = terms(fund, alpha=alpha, probability=probability, horizon=horizon)
    least = np.asarray(minimum_alpha(fund, probability, horizon))
    kept = continuous(fund, alpha, result(highest_barrier(alpha, least)), years).expected_kept
    skimmed = np.where(alpha >= least, alpha - alpha * kept - 1, np.inf)
    lump_sum = alpha - alpha * fund.over(years).mean + (baseline == "paper")
    best = np.where(
        np.minimum(lump_sum, skimmed) >= 0, "PAYG", np.where(skimmed <= lump_sum, "C", "LS")
    )
    if best.ndim:
        return Comparison(result(lump_sum), skimmed, best)
    return Comparison(result(lump_sum), float(skimmed), str(best))
