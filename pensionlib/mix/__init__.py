"""The mix of pay-as-you-go and saving that steadies a scheme at the least cost.

After Guigou, Lovat and Schiltz (2010). Equation numbers are theirs.
"""

from pensionlib.mix._coefficients import (
    demographic_rate,
    funded_coefficient,
    funded_variance,
    payg_coefficient,
    payg_variance,
)
from pensionlib.mix._groups import Groups, luxembourg, simulated_panel
from pensionlib.mix._optimum import Mix, allowed_shares, best_mix, optimum

__all__ = [
    "Groups",
    "Mix",
    "allowed_shares",
    "best_mix",
    "demographic_rate",
    "funded_coefficient",
    "funded_variance",
    "luxembourg",
    "optimum",
    "payg_coefficient",
    "payg_variance",
    "simulated_panel",
]
