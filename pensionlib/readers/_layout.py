"""Finding a file's separator and its header."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import IO, TypeAlias

from pensionlib.readers._labels import clean, key
from pensionlib.readers._source import MAX_COLUMNS, ReadError
from pensionlib.readers._table import Table

FindHeader: TypeAlias = Callable[[list[list[str]]], int | None]
_SEPARATORS = ("\t", ";", "|", ",", " ")
_WRAPPED = re.compile(r'^"((?:[^"\n]|"")*+)"[;\t]*$|^([^;\n]+);+$', re.M)
_HEAD_LINES, _HEAD_SIZE = 300, 1 << 20


def unwrapped(file: IO[str]) -> IO[str]:
    """A spreadsheet that expects another separator puts each whole line in one cell.

    It saves that cell in quotes, or with empty cells after it.
    """
    lines = [line for line in file.read(_HEAD_SIZE).split("\n", _HEAD_LINES)[:-1] if line]
    file.seek(0)
    if 2 * sum(bool(_WRAPPED.match(line)) for line in lines) <= len(lines):
        return file
    return io.StringIO(_WRAPPED.sub(lambda m: m[2] or m[1].replace('""', '"'), file.read()))


def layout(file: IO[str], find_header: FindHeader) -> tuple[Table, int] | None:
    """The table's names and separator, and the number of lines up to its first row."""
    lines = file.read(_HEAD_SIZE).split("\n")[: 10 * _HEAD_LINES]
    file.seek(0)
    for n in range(min(len(lines), _HEAD_LINES) - 1):  # a name in quotes may hold line breaks
        if lines[n].count('"') % 2 and any(x.count('"') % 2 for x in lines[n + 1 : n + 4]):
            lines[n : n + 2] = "", f"{lines[n]} {lines[n + 1]}"
    numbers = list(islice((n for n, line in enumerate(lines) if line.strip()), _HEAD_LINES))
    for separator in _SEPARATORS:
        try:
            rows = [_cells(lines[n], separator) for n in numbers]
        except csv.Error:
            continue
        header = find_header(rows) if rows else None
        if header is None or len(rows[header]) < 2:
            continue
        widths = Counter(len(row) for row in rows[header + 1 :])
        if widths and widths.most_common(1)[0][0] < 2:
            continue
        if len(rows[header]) > MAX_COLUMNS:
            raise ReadError(f"the table has more than the limit of {MAX_COLUMNS:,} columns")
        title = " ".join(lines[: numbers[header]])
        names = rows[header] if separator == " " else _told_apart(rows, header)
        return Table(names, title, separator), numbers[header] + 1
    return None


def _told_apart(rows: list[list[str]], header: int) -> list[str]:
    """Names that repeat get the heading that spans them, or the ticker that yfinance puts below."""
    names, counts = rows[header], Counter(filter(None, rows[header]))
    below = [row for row in rows[header + 1 : header + 2] if key(row[0]) == "ticker"]
    for row in below + rows[:header][-1:]:
        spans = [next((x for x in row[i::-1] if x), "") for i in range(len(names))]
        both = [f"{a} {b}" if counts[a] > 1 else a for a, b in zip(names, spans, strict=True)]
        if len(set(filter(None, both))) == counts.total():
            return both
    return names


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [clean(cell) for cell in cells]
