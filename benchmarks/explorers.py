"""The time that each explorer's function takes, at the slowest corner of its controls."""

from functools import partial
from itertools import product

from benchmarks.timing import timed
from tools.pages import BOOK, explorers, notebooks


def report() -> None:
    print("| Page | Explorer | Slowest move |\n|---|---|--:|")
    for page in notebooks():
        for explorer in explorers(page):
            ends = [
                (control.values[0], control.values[-1]) for control in explorer.controls.values()
            ]
            settings = [dict(zip(explorer.controls, end, strict=True)) for end in product(*ends)]
            slowest = max(timed(partial(explorer.view, **s), budget=0.02)[0] for s in settings)
            name = page.relative_to(BOOK).with_suffix("").as_posix()
            print(f"| {name} | {explorer.title} | {1e3 * slowest:.1f} ms |", flush=True)
