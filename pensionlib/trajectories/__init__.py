"""Nagin's group-based model: each person follows one of a few polynomial curves, with noise."""

from pensionlib.trajectories._fit import FitError, fit
from pensionlib.trajectories._result import Fit, StandardErrors

__all__ = ["Fit", "FitError", "StandardErrors", "fit"]
