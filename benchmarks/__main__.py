"""Run every benchmark on one thread."""

import os
import platform

# Before NumPy loads. Threads slow small matrix work down, by an amount that depends on the load.
os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
os.environ["MPLBACKEND"] = "agg"

from benchmarks import credit, explorers

print(f"Python {platform.python_version()} on {platform.machine()}, one thread\n")
print("| Job | Ours | Beside | Its time | Ratio |\n|---|--:|---|--:|--:|")
for race in credit.RACES:
    print(race(), flush=True)
print()
explorers.report()
