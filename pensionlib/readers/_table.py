"""The one way in which a table is opened: find its header, and keep the wanted rows as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, Any, TypeAlias

import numpy as np
import pandas as pd

from pensionlib.readers._labels import clean, key, role
from pensionlib.readers._source import MAX_COLUMNS, ReadError, Source, texts

FindHeader: TypeAlias = Callable[[list[list[str]]], int | None]

_SEPARATORS = ("\t", ";", "|", ",", " ")
_HEAD_LINES, _HEAD_SIZE, _CHUNK_CELLS, _SPARE = 300, 1 << 20, 2_000_000, 3
_REMARK = re.compile(
    r"#|\*|©|(sources?|notes?|footnotes?|generated|exported|copyright|downloaded|retrieved"
    r"|data (extracted|source|from)|last (updated?|modified))\b",
    re.I,
)
_WRAPPED = re.compile(r'^"((?:[^"\n]|"")*+)"[;\t]*$|^([^;\n]+);+$', re.M)
_LABELS = ("geo", "variant", "year", "sex", "age")


@dataclass
class Table:
    """``rows`` holds text, in columns numbered like ``names``, and is indexed by the file's rows.

    ``seen`` has the labels that some columns held before rows were left out, and ``notes`` has
    remarks from below the header.
    """

    names: list[str]
    title: str
    separator: str
    rows: Any = None
    seen: dict[int, set[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def columns(self, wanted: str) -> list[int]:
        """Those with this role."""
        return [i for i, name in enumerate(self.names) if role(name) == wanted]

    def named(self, argument: str, name: object) -> int:
        """The column that the user names."""
        for same in (clean, key):
            found = [i for i, own in enumerate(self.names) if same(own) == same(str(name))]
            if len(found) == 1:
                return found[0]
        raise ReadError(f"{argument} must name one column of {listed(self.names)}, got {name!r}")

    def require(self, argument: str, value: object, what: str) -> None:
        """Refuse if the value for a role matched nothing, or none was given and one is needed."""
        found = [self.seen[i] for i in self.columns(argument)]
        labels = max(found, key=lambda s: (len(s), sum(map(len, s))), default=set())
        if value is None and len(labels) > 1:
            raise ReadError(
                f"the file holds several {what}: choose one with {argument}=, from "
                f"{listed(sorted(labels))}"
            )
        if value is not None and not labels:
            raise ReadError(f"the file has no column of {what}, so leave out {argument}={value!r}")
        if value is not None and not any(_matches(x, value) for own in found for x in own):
            hint = "" if "".join(labels).isascii() else " (if these look garbled, pass encoding=)"
            raise ReadError(
                f"{argument} must be one of {listed(sorted(labels))}{hint}, got {value!r}"
            )

    def require_distinct(self, cells: Any, keys: list[str]) -> None:
        """Refuse two rows of the file for the same thing. ``cells`` is indexed like ``rows``."""
        twice = cells[cells.duplicated(keys, keep=False)]
        if twice.empty:
            return
        a, b = twice.index[(twice[keys] == twice[keys].iloc[0]).all(axis=1)][:2]
        first, second = self.rows.loc[a], self.rows.loc[b]
        differ = [i for i in self.rows if first[i] != second[i]]
        cause = max(differ, key=lambda i: any(map(str.isalpha, first[i])), default=None)
        if cause is None:
            raise ReadError(f"two columns hold the same {' and '.join(keys)}: remove one")
        raise ReadError(
            f"rows {a} and {b} are for the same {' and '.join(keys)}, and differ in column "
            f"{self.names[cause]!r}: remove one, or choose as in "
            f"where={ {self.names[cause]: first[cause]}!r}"
        )


def listed(labels: Sequence[str]) -> str:
    """The first few, for a message."""
    shown = ", ".join(repr(label[:60]) for label in labels[:12])
    return shown + (f" and {len(labels) - 12:,} more" if len(labels) > 12 else "")


def open_table(
    source: Source,
    find_header: FindHeader,
    expected: str,
    *,
    roles: Mapping[str, object] | None = None,
    where: Mapping[str, object] | None,
    sheet: str | None,
    encoding: str | None,
) -> Table:
    """Read in pieces, so that the rows of other countries are never held together.

    ``roles`` gives the value to keep in the columns of each role. With None the first value is
    kept, and :meth:`Table.require` then says whether there were others.
    """
    if not isinstance(where or {}, Mapping):
        raise ReadError(f"where must be a dict of column names and values, got {where!r}")
    with texts(source, encoding, sheet) as found_files:
        files = {name: _unwrapped(file) for name, file in found_files.items()}
        layouts = {name: found for name, f in files.items() if (found := _layout(f, find_header))}
        if not layouts:
            raise ReadError(f"the file is empty, or has no header row with {expected}")
        if len(layouts) > 1:
            raise ReadError(
                f"there are several tables: choose with sheet=, from {listed([*layouts])}"
            )
        ((name, (table, skip)),) = layouts.items()
        filters, kept = dict(roles or {}), []
        above: dict[int, str] = {}
        for chunk in _chunks(files[name], table, skip):
            if roles:
                _unmerge(chunk, table, above)
            for i in table.columns("age") + table.columns("unit"):
                table.seen.setdefault(i, set()).update(chunk[i].unique())
            for column, value in (where or {}).items():
                chunk = _keep(chunk, [table.named("where", column)], value)
            for wanted, value in filters.items():
                own = table.columns(wanted)
                for i in own:
                    table.seen.setdefault(i, set()).update(filter(None, chunk[i].unique()))
                if value is None and own and len(chunk):
                    filters[wanted] = value = max(chunk[own].iloc[0], key=len)
                chunk = _keep(chunk, own, value) if own else chunk
            kept.append(chunk.astype(object))
    table.rows = pd.concat(kept).drop_duplicates() if kept else pd.DataFrame()
    if table.rows.empty and (where or not any(table.seen.values())):
        raise ReadError(f"no rows match where={where!r}" if where else "the table has no rows")
    return table


def _unwrapped(file: IO[str]) -> IO[str]:
    """A spreadsheet that expects another separator puts each whole line in one cell.

    It saves that cell in quotes, or with empty cells after it.
    """
    lines = [line for line in file.read(_HEAD_SIZE).split("\n", _HEAD_LINES)[:-1] if line]
    file.seek(0)
    if 2 * sum(bool(_WRAPPED.match(line)) for line in lines) <= len(lines):
        return file
    return io.StringIO(_WRAPPED.sub(lambda m: m[2] or m[1].replace('""', '"'), file.read()))


def _unmerge(chunk: Any, table: Table, above: dict[int, str]) -> None:
    """Merged cells and pivot tables give the labels on the left only in the first of their rows."""
    own = [i for i, name in enumerate(table.names) if role(name) in _LABELS]
    blank = True
    for i in range(max(own, default=0)):
        blank &= chunk[i] == ""
        if i in own and len(chunk):
            if np.any(blank):
                labels = chunk[i].astype(object)
                filled = labels.where(labels != "").ffill().fillna(above.get(i, ""))
                chunk[i] = _recoded(labels.mask(blank, filled), str)
            above[i] = chunk[i].iloc[-1]


def _layout(file: IO[str], find_header: FindHeader) -> tuple[Table, int] | None:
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


def _chunks(file: IO[str], table: Table, skip: int) -> Iterator[Any]:
    """The rows that hold data. Unpacks the first column of Eurostat's TSV, in ``names`` too."""
    header, width = list(table.names), len(table.names)
    packed = header[0].split("\\")[0].split(",") if "\\" in header[0] and "," in header[0] else []
    table.names[: bool(packed)] = packed
    for _ in range(skip):
        file.readline()
    try:
        for raw in pd.read_csv(
            file,
            sep=r"\s+" if table.separator == " " else table.separator,
            names=range(width + _SPARE),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            chunksize=_CHUNK_CELLS // width,
        ):
            if not isinstance(raw.index, pd.RangeIndex):
                raise ReadError(f"row {skip + 1} has many more cells than the header's {width}")
            chunk = pd.DataFrame({i: _recoded(raw[i], clean) for i in raw})
            data = _holds_data(chunk, header)
            table.notes += filter(str.strip, map(" ".join, chunk[~data][-50:].to_numpy()))
            chunk = chunk[data]
            chunk.index += skip + 1
            if (spilt := (chunk.iloc[:, width:] != "").any(axis=1)).any():
                raise ReadError(
                    f"row {spilt.idxmax()} has more cells than the header's {width}: a number or "
                    f"a name with {table.separator!r} in it must stand in quotes"
                )
            parts = [_recoded(chunk[0], _part(i)) for i in range(len(packed))]
            columns = parts + [chunk[i] for i in range(bool(packed), width)]
            yield pd.DataFrame(dict(enumerate(columns)))
    except pd.errors.ParserError as error:
        raise ReadError(f"the rows do not fit the header: {str(error).strip()}") from None


def _part(position: int) -> Callable[[str], str]:
    return lambda text: "".join(text.split(",")[position : position + 1]).strip()


def _recoded(column: Any, change: Callable[[str], str]) -> Any:
    """Change each distinct label once."""
    old, distinct = pd.factorize(column.to_numpy())  # -1 where a row is short
    new, labels = pd.factorize(np.array([*map(change, distinct), ""], dtype=object))
    return pd.Series(pd.Categorical.from_codes(new[old], pd.Index(labels, object)), column.index)


def _holds_data(chunk: Any, header: list[str]) -> Any:
    """False for empty rows, remarks, rows with no digit, and repeats of the header."""

    def each(i: int, test: Callable[[str], object]) -> Any:
        labels = chunk[i].cat.categories.tolist()
        return np.array([bool(test(label)) for label in labels], dtype=bool)[chunk[i].cat.codes]

    digits = np.zeros(len(chunk), dtype=bool)
    for i in sorted(chunk, key=lambda i: len(chunk[i].cat.categories)):
        if not digits.all():
            digits |= each(i, re.compile(r"\d").search)
    filled = (chunk != "").sum(axis=1).to_numpy()
    repeat = np.all([chunk[i] == name for i, name in enumerate(header)], axis=0)
    remark = (filled == 1) & each(0, re.compile(r"[^\W\d]{3}.* ").search)
    for at in np.flatnonzero(each(0, _REMARK.match)):  # a name may start with # or * too
        numeric = [cell for cell in chunk.iloc[at] if re.fullmatch(r"[-\d., ]+", cell)]
        remark[at] = not numeric or (chunk.iloc[at, 0][0].isalpha() and filled[at] < len(header))
    return digits & ~remark & ~repeat


def _matches(label: str, value: object) -> bool:
    """Eurostat may write a code and its label together, as in ``NL:Netherlands``."""
    wanted = key(str(value)) or str(value)
    return any((key(part) or part) == wanted for part in [label, *label.split(":", 1)])


def _keep(chunk: Any, columns: list[int], value: object) -> Any:
    hits = [
        chunk[i].isin([x for x in chunk[i].cat.categories if _matches(x, value)]) for i in columns
    ]
    return chunk[np.any(hits, axis=0)]
