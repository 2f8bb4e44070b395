"""Tables as Markdown, which Jupyter, the site and a PDF can all typeset."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from pensionlib._checks import DomainError, instance


@dataclass(frozen=True)
class Typeset:
    """Text that a notebook typesets when it ends a cell.

    Attributes:
        markdown: Its source.
    """

    markdown: str

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


def table(header: Sequence[object], rows: Iterable[Sequence[object]], title: str = "") -> Typeset:
    """A table whose first column labels the rows. Other columns of sentences are set left too.

    Every cell is shown as plain text. Format numbers first, with :func:`num`, :func:`pct` or
    :func:`eur`.

    Examples:
        >>> table(["Stake", "Payback"], [[1, "58%"]])
        | Stake | Payback |
        | :-- | --: |
        | 1 | 58% |
    """
    instance("header", header, Collection)
    instance("rows", rows, Iterable)
    cells = []
    for row in rows:
        instance("each of the rows", row, Iterable)
        cells.append([escape(cell) for cell in row])
    wordy = {i for row in cells for i, cell in enumerate(row) if cell.count(" ") > 3}
    align = "".join("l" if i == 0 or i in wordy else "r" for i in range(len(header)))
    grid = pipe_table([escape(c) for c in header], cells, align)
    return Typeset(f"**{escape(title)}**\n\n{grid}" if title else grid)


def escape(value: object) -> str:
    """Text that Markdown will not take for markup."""
    text = re.sub(r"([\\`*_{}\[\]<>|$&#~@])", r"\\\1", " ".join(str(value).split()))
    return re.sub(r"(?<![\w\d])-(?=\d)", "\N{MINUS SIGN}", text)


def pipe_table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str = "l") -> str:
    """A table of ready Markdown cells. Columns past those in ``align`` are set to the right."""
    for row in rows:
        if len(row) != len(header):
            raise DomainError(f"rows must have {len(header)} cells, like the header, got {row!r}")
    rule = [":--" if side == "l" else "--:" for side in align.ljust(len(header), "r")]
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, rule, *rows])
