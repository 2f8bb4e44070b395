import os
import shutil
import subprocess
import sys

import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from tools.pages import ROOT

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    names = [os.environ.get("PENSIONLIB_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        stop = pytest.fail if os.environ.get("PENSIONLIB_REQUIRE_BROWSER") else pytest.skip
        stop("Chromium is not on the PATH; name it in PENSIONLIB_BROWSER")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1300, "height": 900})
    context.set_default_timeout(60_000)
    yield context.new_page()
    context.close()


@pytest.fixture(scope="package")
def site(browser, tmp_path_factory):
    """The built book, brought up to date as `make book` does."""
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    options = ["build", ".", "--warningiserror", "--nitpick", "--keep-going"]
    with FileLock(tmp_path_factory.getbasetemp().parent / "book.lock"):  # between test processes
        build = subprocess.run(
            command + options, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=850
        )
    assert build.returncode == 0, build.stdout[-2000:] + build.stderr[-4000:]
    return ROOT / "_build" / "html"
