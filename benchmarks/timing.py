"""Timing one job, and racing it against its peers."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

Job = Callable[[], Any]


def timed(job: Job, budget: float = 1.0) -> tuple[float, Any]:
    """The best time in seconds over as many runs as fit the budget, and the job's result."""
    times: list[float] = []
    while not times or sum(times) < budget:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def shown(seconds: float) -> str:
    """To two or three digits."""
    return f"{float(f'{1e3 * seconds:.3g}'):,g} ms"


@dataclass(frozen=True)
class Peer:
    """Another way to do a job. It must agree to an absolute ``tolerance``.

    ``target`` is how many times faster we mean to be. ``timer`` is for a peer that times itself.
    """

    name: str
    job: Job
    tolerance: float
    target: float
    timer: Callable[[Job], tuple[float, Any]] = timed


def race(name: str, ours: Job, tenfold: Job, *peers: Peer) -> Iterator[str]:
    """A table row for each peer. ``tenfold`` is our job at ten times its size."""
    (our_time, our_answer), (large, _) = timed(ours), timed(tenfold)
    for peer in peers:
        its_time, its_answer = peer.timer(peer.job)
        np.testing.assert_allclose(our_answer, its_answer, 0, peer.tolerance, err_msg=peer.name)
        ratio = its_time / our_time
        verdict = f"{peer.target:g}: {'met' if ratio >= peer.target else 'missed'}"
        cells = [name, shown(our_time), shown(large), peer.name, shown(its_time), f"{ratio:,.1f}"]
        yield f"| {' | '.join(cells)} | {verdict} |"
