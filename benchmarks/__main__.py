"""Run the benchmarks that are named, or all, on one thread."""

import os
import pkgutil
import platform
import sys
from importlib import import_module
from pathlib import Path

# Before NumPy loads. Threads slow small matrix work down, by an amount that depends on the load.
os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
os.environ["MPLBACKEND"] = "agg"

names = [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name != "__main__"]
if unknown := set(sys.argv[1:]) - set(names):
    sys.exit(f"benchmarks are {', '.join(names)}, got {', '.join(unknown)}")
modules = [import_module(f"benchmarks.{name}") for name in sys.argv[1:] or names]

print(f"Python {platform.python_version()} on {platform.machine()}, one thread\n")
print("| Job | Ours | At ten times the size | Beside | Its time | Ratio | Target |")
print("|---|--:|--:|---|--:|--:|---|")
for module in modules:
    for race in getattr(module, "RACES", ()):
        print(*race(), sep="\n", flush=True)
for module in modules:
    if hasattr(module, "report"):
        print()
        module.report()
