"""The with-profits collective fund of Jarner and Kronborg (2016).

The fund guarantees part of each contribution, invests a multiple of its surplus in shares, and pays
a bonus whenever its funding ratio passes a threshold. Equation numbers are those of the accepted
manuscript.
"""

from pensionlib.withprofits._choice import best_leverage
from pensionlib.withprofits._fund import Fund, LongRun, Moments
from pensionlib.withprofits._member import CashFlows, cash_flows
from pensionlib.withprofits._sampler import Estimate, sample_payout

__all__ = [
    "CashFlows",
    "Estimate",
    "Fund",
    "LongRun",
    "Moments",
    "best_leverage",
    "cash_flows",
    "sample_payout",
]
