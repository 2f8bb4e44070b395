"""The one way in which a table is opened: find its header, and keep the wanted rows as text."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any

import numpy as np
import pandas as pd

from pensionlib.readers._labels import clean, role
from pensionlib.readers._layout import FindHeader, layout, unwrapped
from pensionlib.readers._source import ReadError, Source, texts
from pensionlib.readers._table import Table, listed, matches

_REMARK = re.compile(
    r"#|\*|©|(sources?|notes?|footnotes?|generated|exported|copyright|downloaded|retrieved"
    r"|data (extracted|source|from)|last (updated?|modified))\b",
    re.I,
)
_LABELS = ("geo", "variant", "year", "sex", "age")
_CHUNK_CELLS, _SPARE = 2_000_000, 3
_PLAIN = re.compile(r"[-\d.,]*", re.A)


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
        files = {name: unwrapped(file) for name, file in found_files.items()}
        layouts = {name: found for name, f in files.items() if (found := layout(f, find_header))}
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
    if change is clean and (old >= 0).all() and _PLAIN.fullmatch("".join(distinct)):
        return pd.Series(pd.Categorical.from_codes(old, pd.Index(distinct, object)), column.index)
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


def _keep(chunk: Any, columns: list[int], value: object) -> Any:
    hits = [
        chunk[i].isin([x for x in chunk[i].cat.categories if matches(x, value)]) for i in columns
    ]
    return chunk[np.any(hits, axis=0)]
