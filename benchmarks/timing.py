"""Timing one job, and racing two."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np


def timed(job: Callable[[], Any], budget: float = 0.5) -> tuple[float, Any]:
    """The best time in seconds over as many runs as fit the budget, and the job's result."""
    times: list[float] = []
    while not times or sum(times) < budget:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def race(
    name: str, ours: Callable[[], Any], peer_name: str, peer: Callable[[], Any], tolerance: float
) -> str:
    """A table row for two jobs, whose answers must agree to an absolute tolerance."""
    (our_time, our_answer), (peer_time, peer_answer) = timed(ours), timed(peer)
    np.testing.assert_allclose(our_answer, peer_answer, rtol=0, atol=tolerance)
    return (
        f"| {name} | {1e3 * our_time:,.2f} ms | {peer_name} | {1e3 * peer_time:,.1f} ms "
        f"| {peer_time / our_time:,.1f} |"
    )
