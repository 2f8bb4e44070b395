"""Variant B: many years' debts are settled together at the end (sections 3.2 and 3.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from pensionlib._checks import Real, quiet, result, single
from pensionlib.credit._terms import term, terms
from pensionlib.markets._accumulation import Accumulation, accumulate, schedule
from pensionlib.markets._lognormal import Lognormal

_SMALLEST_SHARE = 1e-12  # of the total debt; the accuracy of the quadrature


@dataclass(frozen=True)
class Deferred:
    """The settlement of Variant B, in the money unit of the debts.

    Attributes:
        shortfall_probability: The chance that the fund does not cover the total debt.
        expected_shortfall: The state's mean write-off, over all outcomes. For the risk measure of
            the same name see :func:`deferred_risk`.
        expected_surplus: The mean amount left to the contributor after repayment.
    """

    shortfall_probability: Real
    expected_shortfall: Real
    expected_surplus: Real


@quiet
def deferred(fund: Lognormal, alpha: ArrayLike, debts: ArrayLike) -> Deferred:
    """Invest ``alpha`` times each year's debt, and repay their sum a year after the last.

    The credit bears no interest. The result comes from :func:`pensionlib.markets.accumulate`, with
    no simulation.

    Args:
        fund: One fund, not an array of them.
        alpha: The stake per unit of debt, above 0. May be an array.
        debts: The yearly debts :math:`C_j - C_0`, oldest first; at least 0 and not all zero.

    Examples:
        >>> outcome = deferred(Lognormal(0.04, 0.2), alpha=1.25, debts=[0.1] * 10)
        >>> round(outcome.shortfall_probability, 6), round(outcome.expected_surplus, 6)
        (0.116943, 0.783058)
    """
    alpha = term("alpha", alpha)
    plan, total = plan_and_total(fund, debts)
    strike = result(total / alpha)
    return Deferred(
        shortfall_probability=plan.cdf(strike),
        expected_shortfall=result(alpha * plan.put(strike)),
        expected_surplus=result(alpha * plan.call(strike)),
    )


@quiet
def break_even_alpha(fund: Lognormal, debts: ArrayLike) -> Real:
    r"""The stake :math:`\alpha^*` at which the expected fund equals the total debt (Lemma 3.4).

    Broadcasts over the fund's parameters.

    Examples:
        >>> round(break_even_alpha(Lognormal(0.04, 0.2), [0.1] * 10), 4)
        0.7084
    """
    terms(fund)
    amounts = schedule("debts", debts)
    return result(amounts.sum() / result(np.polyval(np.append(amounts, 0), fund.mean)))


@quiet
def matching_alpha(fund: Lognormal, debts: ArrayLike, expected_shortfall: float) -> float:
    r"""The stake :math:`\alpha_B` at which Variant B costs the state a given amount on average.

    The amount must lie between 1e-12 of the total debt and the total debt.

    Examples:
        >>> round(matching_alpha(Lognormal(0.04, 0.2), [0.1] * 10, 0.01), 3)
        1.392
    """
    plan, total = plan_and_total(fund, debts)
    target = single(
        "expected_shortfall", expected_shortfall, at_least=_SMALLEST_SHARE * total, below=total
    )

    def excess(log_alpha: float) -> float:
        return float(np.exp(log_alpha) * plan.put(total * np.exp(-log_alpha))) - target

    # The shortfall is at least total - alpha * mean, and at most total * P(shortfall).
    low = np.log((total - target) / plan.mean) - 1
    high = np.log(total / plan.quantile(target / total)) + 1
    return float(np.exp(brentq(excess, low, high, xtol=1e-13)))


def plan_and_total(fund: Lognormal, debts: ArrayLike) -> tuple[Accumulation, float]:
    """The law of the final fund for a stake of 1, and the total debt."""
    amounts = schedule("debts", debts)
    return accumulate(fund, amounts), float(amounts.sum())
