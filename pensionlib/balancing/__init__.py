"""Automatic balancing of a pay-as-you-go scheme, with a funded pillar beside it.

After Boado-Penas, Godínez-Olivares, Haberman and Serrano (2020). Equation numbers are theirs.
"""

from pensionlib.balancing._mechanism import UnsustainableError, balance
from pensionlib.balancing._pillar import Pillar, spanish_men
from pensionlib.balancing._projection import Projection, project
from pensionlib.balancing._returns import cohort_returns
from pensionlib.balancing._scheme import Limits, Salaries, Scheme

__all__ = [
    "Limits",
    "Pillar",
    "Projection",
    "Salaries",
    "Scheme",
    "UnsustainableError",
    "balance",
    "cohort_returns",
    "project",
    "spanish_men",
]
