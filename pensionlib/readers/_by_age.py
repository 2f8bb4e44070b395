"""Tables by age, long or wide, turned into one cell for each year, age band and sex."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from itertools import pairwise
from typing import Any

import pandas as pd

from pensionlib.readers import _labels
from pensionlib.readers._labels import Band
from pensionlib.readers._source import ReadError
from pensionlib.readers._table import Table, listed

SPECIAL = (_labels.ALL_AGES, _labels.UNKNOWN_AGE)
_DERIVED = re.compile(r"change|growth|diff|share|%|per ?cent", re.I)


def find_header(rows: list[list[str]]) -> int | None:
    """The row with the most names that we know. Years and ages count if they come in order."""

    def score(row: list[str]) -> int:
        roles = {_labels.role(part) for cell in row for part in cell.split(",")[:10]} - {None}
        years = [year for cell in row if len(cell) < 30 for year in _labels.years_in(cell)]
        steps = {b - a for a, b in pairwise(years)} - {0}
        across = (
            len(years) > max(1, sum(map(bool, row)) / 4)
            and len(steps) <= 2
            and max(map(abs, steps), default=99) <= 50
        )
        ages = "year" in roles and sum(map(bool, map(_labels.band, row))) > 2
        wide = 2 * (ages or (across and not any(map(_labels.band, row[:1]))))
        return (len(roles) + ("age" in roles) + wide) * (sum(map(bool, row)) > 1)

    scores = [score(row) for row in rows[:60]]
    best = [n for n, own in enumerate(scores) if own == max(scores) > 1]
    return max(best, key=lambda n: "age" in map(_labels.role, rows[n]), default=None)


def age_columns(table: Table) -> tuple[list[int], bool]:
    """The column of ages; or the columns that are ages, and True."""
    if own := table.columns("age"):
        return own[:1], False
    bands = {i: _labels.band(name) for i, name in enumerate(table.names)}
    if sum(band not in (None, *SPECIAL) for band in bands.values()) > 2:
        # A name such as 05-Sep is kept, to be refused as an age and not passed over.
        return [i for i, band in bands.items() if band or table.names[i][:1].isdigit()], True
    unnamed = _labels.role(table.names[0]) is None and len(table.rows)
    if unnamed and table.rows[0].head(200).map(_labels.band).notna().mean() > 0.9:
        return [0], False
    raise ReadError(
        f"the table has no ages: none of its columns, {listed(table.names)}, is called age. "
        "Download a table by age"
    )


def cells(table: Table, values: Mapping[int, str | None]) -> Any:
    """Columns ``year``, ``age`` (the label), ``sex`` and ``text``, indexed by the file's rows.

    ``values`` has the columns that hold the numbers of a long table, with the sex that each is for.
    The year is 0 where the table has none.
    """
    rows, (ages, across) = table.rows, age_columns(table)
    fixed: dict[int, dict[str, Any]]
    if across:
        fixed = {i: {"age": table.names[i]} for i in ages}
    elif values:
        fixed = {i: {"sex": sex} if sex else {} for i, sex in values.items()}
        if not table.columns("year"):
            fixed = {i: _dated(table.names[i]) | about for i, about in fixed.items()}
    else:
        fixed = {i: about for i, name in enumerate(table.names) if (about := _dated(name))}
    if not fixed:
        raise ReadError(f"none of the columns {listed(table.names)} is named like the values")

    common: dict[str, Any] = {"year": 0, "sex": "total", "age": rows[ages[0]]}
    for name, parse in [("year", _year), ("sex", _labels.sex)]:
        if own := [i for i in table.columns(name) if (rows[i] != "").any()]:
            common[name] = labelled(_filled(rows[own[0]]), parse, name)
    found = pd.concat(pd.DataFrame(common | own | {"text": rows[i]}) for i, own in fixed.items())
    found["band"] = labelled(found.age, _labels.band, "age")
    return found


def _filled(column: Any) -> Any:
    """A spreadsheet with merged cells has a label only in the first of its rows."""
    return column.where(column != "").ffill().fillna("")


def _dated(name: str) -> dict[str, Any]:
    years = set() if _DERIVED.search(name) else _labels.years_in(name)
    sexes = [sex for word in _labels.words(name) if (sex := _labels.sex(word))]
    return {"year": min(years), **dict(zip(["sex"], sexes, strict=False))} if years else {}


def _year(label: str) -> int | None:
    return (
        -1
        if _labels.band(label) == _labels.ALL_AGES
        else min(_labels.years_in(label), default=None)
    )


def labelled(column: Any, parse: Callable[[str], Any], what: str) -> Any:
    """The meaning of each label, or an error for the first that has none."""
    meanings = {label: parse(label) for label in column.unique()}
    for label, meaning in meanings.items():
        if meaning is None:
            hint = " (a spreadsheet may have turned 5-9 into a date)" * (what == "age")
            row = column.index[(column == label).argmax()]
            raise ReadError(f"cannot read {label[:40]!r} in row {row} as a label of {what}{hint}")
    return pd.Series([meanings[label] for label in column.tolist()], column.index)


def widened(labels: Collection[str]) -> dict[Band, Band]:
    """Bare ages such as 0, 1, 5, 10 are the starts of bands, and 0-5, 5-10 do not overlap."""
    bands = {label: _labels.band(label) for label in labels}
    closed = {label: b for label, b in bands.items() if b and b not in SPECIAL and b[1] < math.inf}
    spans = sorted(set(closed.values()))
    if len(spans) > 2 and all(a[1] - 1 == b[0] for a, b in pairwise(spans)):
        return {(low, high): (low, high - 1) for low, high in spans}
    starts = sorted({band[0] for band in closed.values()})
    later = starts[2:] if starts[:2] == [0, 1] else starts
    width = min((b - a for a, b in pairwise(later)), default=1)
    if width not in (5, 10) or not all(map(_labels.is_number, closed)):
        return {}
    ends = {a: (a // width + 1) * width for a in starts} | ({0: 1} if 1 in starts else {})
    return {(a, a + 1): (a, b) for a, b in ends.items()}


def chain(bands: Collection[Band], whose: str) -> list[Band]:
    """The finest bands that follow each other with no gap. Wider ones are totals of those."""
    ends: dict[float, float] = {}
    for low, high in bands:
        ends[low] = min(high, ends.get(low, math.inf))
    found = [(low := min(ends), ends[low])]
    while (low := found[-1][1]) in ends:
        found.append((low, ends[low]))
    if stray := sorted(ends.keys() - dict(found).keys()):
        inside = [band for band in found if band[0] < stray[0] < band[1]]
        gap = inside[0][0] if inside else found[-1][1]
        raise ReadError(
            f"the ages {whose} have a gap or an overlap between {gap:g} and {stray[0]:g}: some "
            "ages are missing. Download all ages, or choose a complete year with years= or year="
        )
    return found
