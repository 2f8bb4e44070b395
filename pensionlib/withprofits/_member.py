"""One member's contributions and pension (section 3.1)."""

from dataclasses import dataclass

import numpy as np

from pensionlib._checks import Array, instance, quiet, result, single, whole
from pensionlib.mortality import Gompertz
from pensionlib.mortality._table import OLDEST
from pensionlib.withprofits._fund import Fund

_PAPERS_LAW = Gompertz(mode=88.18, scale=10.5)


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Yearly amounts for a member who is alive. Multiply by ``alive`` for expected amounts.

    Attributes:
        ages: From entry to 130.
        alive: The chance of reaching each age.
        to_reserve: The part of the contribution that buys a guarantee.
        to_surplus: The rest of it.
        guaranteed: The pension that was guaranteed when the contributions were paid, equation (39).
        bonus: What bonuses have added to the guarantee, from equation (40).
        terminal: The member's share of the surplus, paid with each pension.
    """

    ages: Array
    alive: Array
    to_reserve: Array
    to_surplus: Array
    guaranteed: Array
    bonus: Array
    terminal: Array


@quiet
def cash_flows(
    fund: Fund,
    contribution: float = 2000,
    entry_age: int = 25,
    retirement_age: int = 65,
    mortality: Gompertz = _PAPERS_LAW,
) -> CashFlows:
    """A life in a fund whose shares earn exactly their expected return, as in the paper's Figure 1.

    The fund then stays at its threshold, and pays the same bonus in every period. The contribution
    is the first year's, and grows at the safe rate.

    Examples:
        >>> flows = cash_flows(Fund(leverage=0, threshold=1.5))
        >>> round(float(flows.to_reserve[0]), 2), float(flows.bonus.max())
        (1333.33, 0.0)
    """
    instance("fund", fund, Fund)
    instance("mortality", mortality, Gompertz)
    entry = whole("entry_age", entry_age, at_least=0, at_most=OLDEST - 1)
    working = whole("retirement_age", retirement_age, at_least=entry + 1, at_most=OLDEST) - entry
    years, kappa = np.arange(OLDEST + 1 - entry), fund.threshold
    alive, retired = np.asarray(mortality.survival(entry, years)), years >= working
    paid = single("contribution", contribution, at_least=0) * np.exp(fund.rate * years) * ~retired
    worth = alive * np.exp(-fund.rate * years)
    bought = paid / kappa * worth / worth[retired].sum()  # a deferred annuity, bought each year
    each_period = (1 - 1 / kappa) * np.expm1(fund.leverage * fund.premium * fund.period)
    growth = (1 + each_period) ** (years / fund.period)
    guaranteed, raised = bought.sum() * retired, np.sum(bought / growth) * growth * retired
    amounts = (
        paid / kappa,
        paid - paid / kappa,
        guaranteed,
        raised - guaranteed,
        (kappa - 1) * raised,
    )
    return CashFlows(entry + years.astype(float), alive, *map(result, amounts))
