"""Reading one country from made-up files in the UN's layout, at a usual size and ten times it."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import shown, timed
from pensionlib.readers import read_population


def _write(path: Path, countries: int) -> None:
    rng, (years, ages) = np.random.default_rng(0), np.mgrid[2020:2101, :101].reshape(2, -1)
    for n in range(countries):
        men, women = rng.uniform(1, 900, (2, ages.size)).round(3)
        about = {"LocID": n, "Location": f"Country {n}", "Variant": "Medium", "Time": years}
        counts = {"AgeGrp": ages, "PopMale": men, "PopFemale": women}
        frame = pd.DataFrame(about | counts | {"PopTotal": (men + women).round(3)})
        frame.to_csv(path, mode="a", header=not n, index=False)


def report() -> None:
    print("| One country from a file of | Time | Peak memory |\n|---|--:|--:|")
    for countries in (40, 400):
        with tempfile.TemporaryDirectory() as folder:
            _write(path := Path(folder, "population.csv"), countries)
            seconds, _ = timed(job := partial(read_population, path, "Country 7"), 0)
            tracemalloc.start()
            job()
            peak, size = tracemalloc.get_traced_memory()[1], path.stat().st_size
            tracemalloc.stop()
        about = f"{countries} countries, {size / 1e6:.0f} MB"
        print(f"| {about} | {shown(seconds)} | {peak / 1e6:,.0f} MB |", flush=True)
