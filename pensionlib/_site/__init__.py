"""The Sphinx extension that makes explorers work on the built site."""

import os
from importlib import resources
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.fileutil import copy_asset_file
from sphinx.util.parallel import parallel_available

from pensionlib.show._progress import STATIC_FLAG

_HERE = Path(__file__).parent


def _configure(app: Sphinx, config: Config) -> None:
    os.environ[STATIC_FLAG] = "1"  # the kernels inherit it
    # Pages run side by side, so each gets one thread. Jupyter Book has no option for this.
    if parallel_available:
        app.parallel = min(os.cpu_count() or 1, 4)
        if numbering := app.extensions.get("sphinx_multitoc_numbering"):
            numbering.parallel_read_safe = True  # it does not say so, but acts only after reading
        os.environ.setdefault("OMP_NUM_THREADS", "1")
    config.html_static_path.append(str(_HERE / "static"))


def _depend_on_library(app: Sphinx, docname: str, source: list[str]) -> None:
    """A page that runs code is stale once the library or the ledger changes."""
    if "{code-cell}" in source[0]:
        for pattern in ("*.py", "*.toml"):
            for file in _HERE.parent.rglob(pattern):
                app.env.note_dependency(str(file))


def _add_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    if 'class="explorer ' in context.get("body", ""):
        app.add_css_file("explorer.css")
        app.add_js_file("plotly.min.js", loading_method="defer")
        app.add_js_file("explorer.js", loading_method="defer")


def _copy_plotly(app: Sphinx) -> None:
    if app.builder.format == "html":
        target = Path(app.outdir, "_static")
        target.mkdir(parents=True, exist_ok=True)
        copy_asset_file(str(resources.files("plotly") / "package_data/plotly.min.js"), target)


def setup(app: Sphinx) -> dict[str, bool]:
    """Register the extension."""
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _copy_plotly)
    app.connect("source-read", _depend_on_library)
    app.connect("html-page-context", _add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
