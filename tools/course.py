"""Make the course pack from a built book: notebooks for teacher and students, and slides."""

import shutil
import sys
from pathlib import Path

from pensionlib._editions import notebook
from tools import slides
from tools.pages import ROOT


def write(folder: Path) -> None:
    """The folder must not exist yet."""
    executed = ROOT / "_build" / "jupyter_execute" / "book"
    if not executed.is_dir():
        sys.exit("The course pack takes its figures from the built book: run `make book` first.")
    folder.mkdir(parents=True)
    for name in ("teacher", "student"):
        notebook.write(folder / name, student=name == "student", overwrite=False, executed=executed)
    slides.write(folder / "teacher", folder / "slides")


if __name__ == "__main__":
    shutil.rmtree(pack := ROOT / "_build" / "course", ignore_errors=True)
    write(pack)
    print(f"The course pack is in {pack}. Start with teacher/teaching/index.ipynb.")
    print("Copy it elsewhere before you edit it: the next build replaces it.")
