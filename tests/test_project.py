"""The files that describe the project agree with each other, and the library keeps its layers."""

import ast
import doctest
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from pensionlib import ledger
from pensionlib.ledger._tables import tally
from tools.pages import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
SHARED = {"_checks", "demography", "markets", "mortality", "randomwalk", "readers", "trajectories"}
MODELS = {"balancing", "contingency", "credit", "mix", "withprofits"}


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pairs = [line.split("==") for line in lines if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in pairs}
    for group in [PROJECT["dependencies"], *EXTRAS.values()]:
        for wanted in map(Requirement, group):
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier


def test_conda_make_and_the_readme_install_the_same():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    everything = f".[{','.join(EXTRAS)}]"
    assert python.removeprefix("python=") == PROJECT["requires-python"].removeprefix(">=")
    assert pip["pip"] == ["--constraint constraints.txt", f"--editable {everything}"]
    for name in ("Makefile", "README.md"):
        assert f'constraints.txt --editable "{everything}"' in (ROOT / name).read_text("utf-8")


def imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted(SHARED | MODELS))
def test_imports_go_only_downward(part):
    files = [*(ROOT / "pensionlib").glob(f"{part}.py"), *(ROOT / "pensionlib" / part).glob("*.py")]
    assert files
    for name in (name for file in files for name in imported(file)):
        package, *inside = name.split(".")
        assert package not in {"matplotlib", "ipywidgets", "sympy", "IPython"}
        assert package != "pensionlib" or inside[0] in SHARED | {part}, name


def test_the_readme_is_true():
    assert doctest.testfile(str(ROOT / "README.md"), module_relative=False).failed == 0
    text = (ROOT / "README.md").read_text("utf-8")
    for chapter in ledger.chapters():
        counts = tally(ledger.entries(chapter)).values()
        row = [sum(counts), *counts]
        assert f"| {' | '.join(map(str, row))} |" in text
