"""Results as a CSV file."""

import base64
import os
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from pensionlib._checks import DomainError, instance


@dataclass(frozen=True)
class Download:
    """A link to a table as CSV, on the site and in Jupyter.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.

    Attributes:
        frame: A pandas table. Its index is the first column.
        name: The file's name.

    Examples:
        >>> import pandas as pd
        >>> Download(pd.DataFrame({"name": ["=1+1"], "n": [-2]}), "a.csv").text.split()
        [',name,n', "0,'=1+1,-2"]
    """

    frame: Any = field(repr=False)
    name: str

    def __post_init__(self) -> None:
        instance("name", self.name, str)
        if not hasattr(self.frame, "columns") or Path(self.name).name != self.name:
            raise DomainError(
                f"frame must be a pandas table and name a file name, got {self.name!r}"
            )

    @property
    def text(self) -> str:
        """The file's contents."""
        safe = self.frame.map(_as_text).rename(index=_as_text, columns=_as_text)
        safe = safe.rename_axis(index=_as_text, columns=_as_text)
        return str(safe.to_csv(lineterminator="\r\n"))

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the file. A name that is taken gets a number, so nothing is overwritten."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        path, count = Path(folder, self.name), 1
        while path.exists():
            count += 1
            path = path.with_stem(f"{Path(self.name).stem}-{count}")
        with path.open("x", encoding="utf-8-sig", newline="") as file:
            file.write(self.text)
        return path

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        content = base64.b64encode(self.text.encode("utf-8-sig")).decode()
        name = escape(self.name)
        link = f'<a download="{name}" href="data:text/csv;base64,{content}">Download {name}</a>'
        return {"text/html": link, "text/plain": f"{self.name}: {len(self.frame)} rows"}


def _as_text(value: object) -> object:
    risky = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r\n"))
    return f"'{value}" if risky else value
