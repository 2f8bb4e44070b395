"""Read a page again if it drew a warning. Sphinx would not, and so would pass at the second try."""

import logging
from pathlib import Path

from docutils.nodes import Node
from sphinx.application import Sphinx
from sphinx.util.logging import NAMESPACE, get_node_location, is_suppressed_warning


def _record(app: Sphinx) -> Path:
    return Path(app.doctreedir, "warned.txt")


class _Recorder(logging.Handler):
    def __init__(self, app: Sphinx) -> None:
        super().__init__(logging.WARNING)
        self.app = app

    def emit(self, record: logging.LogRecord) -> None:
        kind, subtype = getattr(record, "type", ""), getattr(record, "subtype", "")
        if not is_suppressed_warning(kind, subtype, self.app.config.suppress_warnings):
            place = getattr(record, "location", None)
            with _record(self.app).open("a", encoding="utf-8") as file:
                print(get_node_location(place) if isinstance(place, Node) else place, file=file)


def _outdated(app: Sphinx, *_: object) -> list[str]:
    record = _record(app)
    places = record.read_text("utf-8").replace("\\", "/") if record.exists() else ""
    record.write_text("", "utf-8")
    logging.getLogger(NAMESPACE).addHandler(_Recorder(app))
    return [page for page in app.env.found_docs if page in places]


def setup(app: Sphinx) -> None:
    """Register the extension."""
    app.connect("env-get-outdated", _outdated)
