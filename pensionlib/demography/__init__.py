"""Populations by year and age, and their projection."""

from pensionlib.demography._population import Population
from pensionlib.demography._projection import europe, project

__all__ = ["Population", "europe", "project"]
