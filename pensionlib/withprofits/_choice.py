"""The mean-variance choice of leverage, problem (87)."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar

from pensionlib._checks import DomainError, instance, single
from pensionlib.withprofits._fund import Fund


def best_leverage(fund: Fund, horizon: float, risk_aversion: float = 0.0) -> float:
    r"""The leverage that maximises the stationary payout's mean less ``risk_aversion`` variances.

    The fund's own leverage is ignored. With no aversion to risk this is the :math:`C^*` of Table 4.

    Examples:
        >>> round(best_leverage(Fund(1, threshold=1.5), 40, risk_aversion=0.07468), 3)
        1.466
    """
    instance("fund", fund, Fund)
    aversion = single("risk_aversion", risk_aversion, at_least=0)
    single("horizon", horizon, above=0)
    if fund.threshold == 1:
        raise DomainError("threshold must be above 1 for the leverage to matter, got 1")
    if fund.leverage_bound > 100:
        raise DomainError(
            f"fund must have a leverage_bound of at most 100, got {fund.leverage_bound:.6g}"
        )

    def regret(leverage: float) -> float:
        payout = replace(fund, leverage=leverage).payout(horizon, "stationary")
        return aversion * payout.std**2 - payout.mean

    # Near the bound the payout is nearly certain again, which makes a second, lower peak.
    grid = np.linspace(0, fund.leverage_bound, 11)
    best = int(np.argmin([regret(leverage) for leverage in grid[:-1]]))
    around = grid[max(best - 1, 0)], grid[best + 1]
    return float(minimize_scalar(regret, bounds=around, options={"xatol": 1e-6}).x)
