"""Checks that a notebook makes in the open. A failed one stops the notebook, and the build."""

import numpy as np
from numpy.typing import ArrayLike

from pensionlib._checks import DomainError, broadcast, floats, quiet, single


@quiet
def check(what: str, ours: ArrayLike, other: ArrayLike, tolerance: float = 1e-9) -> None:
    """Confirm that two routes give the same numbers, and say so.

    The tolerance is absolute for values below 1 and relative above.

    Examples:
        >>> check("a third", [1 / 3, 2 / 3], [0.3333333333333, 0.6666666666667])
        ✓ a third: 2 values agree to 1e-09
    """
    a, b = broadcast(ours=floats("ours", ours), other=floats("other", other))
    tolerance = single("tolerance", tolerance, at_least=0)
    gap = np.abs(a - b) / np.maximum(1, np.abs(b))
    if not (gap.size and (gap <= tolerance).all()):
        raise AssertionError(f"{what}: differs by {gap.max(initial=0):.3g}, over {tolerance:g}")
    count = f"{a.size:,} values agree" if a.size > 1 else "agrees"
    print(f"✓ {what}: {count} to {tolerance:g}")


@quiet
def check_sample(what: str, draws: ArrayLike, exact: float) -> None:
    """Confirm that the mean of independent draws is within 4 standard errors of ``exact``.

    Examples:
        >>> check_sample("a fair coin", [0, 1] * 50, 0.5)
        ✓ a fair coin: simulated 0.5000 ± 0.0503, exact 0.5000
    """
    sample, exact = floats("draws", draws), single("exact", exact)
    if sample.size < 2:
        raise DomainError(f"draws must be at least two, got {sample.size}")
    mean, error = sample.mean(), sample.std(ddof=1) / np.sqrt(sample.size)
    report = f"{what}: simulated {mean:.4f} ± {error:.4f}, exact {exact:.4f}"
    if not abs(mean - exact) <= 4 * error:
        raise AssertionError(report)
    print(f"✓ {report}")
