"""The package as users install it, in a new environment and away from the checkout.

To save downloading them again, that environment sees this one's dependencies. It does not see the
checkout, and ``test_project.py`` holds every import to a declared dependency.
"""

import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tools.pages import ROOT

SHIPPED = ["book", "pensionlib", "_config.yml", "_toc.yml", "pyproject.toml", "README.md"]


def call(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHONPATH", "GIT_"))}
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", timeout=600
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.mark.parametrize(("route", "chapter"), [("wheel", []), ("git", ["balancing"])])
def test_it_writes_notebooks_that_run_and_replicates(tmp_path, route, chapter):
    source, home = tmp_path / "source", tmp_path / "environment"
    source.mkdir()
    for name in [*SHIPPED, "LICENSE", "LICENSE-TEXT", ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    venv.create(home)
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    Path(paths["purelib"], "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    python, command = (
        shutil.which(n, path=paths["scripts"]) or Path(paths["scripts"], n)
        for n in ("python", "pensionlib")
    )

    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if route == "wheel":
        call(sys.executable, "-m", "pip", "wheel", *offline, source, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        who = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for step in (["init"], ["add", "."], ["commit", "--message=test"]):
            call("git", *who, *step, cwd=source)
        package = f"git+{source.as_uri()}"
    call(python, "-m", "pip", "install", "--ignore-installed", *offline, package, cwd=tmp_path)
    source.rename(tmp_path / "gone")

    where = call(python, "-c", "import pensionlib._home as b; print(b.BOOK)", cwd=tmp_path)
    assert Path(where.strip()).is_relative_to(home.resolve())
    assert " 0 break their rule" in call(command, "replicate", *chapter, cwd=tmp_path)
    call(command, "notebooks", "course", "--student", cwd=tmp_path)
    page = "course/mix/risks.ipynb" if route == "wheel" else "course/balancing/scheme.ipynb"
    nbval = ["--nbval-lax", "--nbval-current-env", "-p", "no:cacheprovider", page]
    assert " passed" in call(python, "-m", "pytest", *nbval, cwd=tmp_path)
