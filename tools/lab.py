"""Start JupyterLab so that the book's pages open as notebooks. Arguments pass on to it."""

import os
import sys
from pathlib import Path

from tools.pages import BOOK


def main() -> None:
    settings = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    from jupyterlab.labapp import LabApp  # reads the variable on import

    root = [] if any("root_dir" in a for a in sys.argv) else [f"--ServerApp.root_dir={BOOK}"]
    LabApp.launch_instance(argv=[*root, *sys.argv[1:]])


if __name__ == "__main__":
    main()
