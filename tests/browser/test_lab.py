import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from pensionlib import credit
from pensionlib.markets import Lognormal
from pensionlib.show import pct
from tools.pages import BOOK, ROOT


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a JupyterLab, started as by `make lab`, on a copy of one page."""
    (tmp_path / "pages").mkdir()
    shutil.copy(BOOK / "credit" / "annual.md", tmp_path / "pages")
    folders = ["JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR"]
    environment = os.environ | {name: str(tmp_path / name) for name in folders}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    server = subprocess.Popen(
        [sys.executable, "-m", "tools.lab", *options, f"--ServerApp.root_dir={tmp_path / 'pages'}"],
        cwd=ROOT,
        env=environment,
    )
    try:
        deadline = time.monotonic() + 120
        while not list((tmp_path / folders[0]).glob("jpserver-*-open.html")):
            assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        (about,) = (tmp_path / folders[0]).glob("jpserver-*.json")
        yield "{url}lab?token={token}".format(**json.loads(about.read_text()))
    finally:
        server.terminate()
        server.wait(60)


def test_a_page_opens_as_a_notebook_and_its_slider_is_live(page, lab):
    page.goto(lab)
    page.locator(".jp-DirListing-item", has_text="annual.md").dblclick()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Python 3 (ipykernel) | Idle")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

    fund, readouts = Lognormal(0.04, 0.2), page.locator(".explorer-readouts").first
    expect(readouts).to_contain_text(pct(credit.annual(fund, 1.25).payback_probability, 1))
    picture = page.locator(".explorer-picture img").first
    before = picture.get_attribute("src")
    page.locator(".noUi-handle").first.press("ArrowLeft")
    expect(readouts).to_contain_text(pct(credit.annual(fund, 1.2).payback_probability, 1))
    expect(picture).not_to_have_attribute("src", before)
    for sentence in (
        "Anna owes €375",
        "peaks at a stake of 1.16",
        "is 5 times that in the calmest",
    ):
        expect(page.locator(".jp-MarkdownCell p", has_text=sentence)).to_have_count(1)
