"""The internal rate of return of a life's payments."""

import numpy as np
from scipy.optimize import newton

from pensionlib._checks import Array, result


def internal_rate(paid: Array, drawn: Array) -> Array:
    """The yearly rate at which what is drawn is worth what was paid. The last axis is years."""

    def log_ratio(force: Array) -> Array:  # nearly linear, so the secant method cannot go astray
        discount = np.exp(-np.multiply.outer(force, np.arange(paid.shape[-1])))
        return np.log(np.vecdot(drawn, discount) / np.vecdot(paid, discount))

    force = newton(log_ratio, np.zeros(paid.shape[:-1]), tol=1e-13)
    return np.atleast_1d(result(np.expm1(force)))
