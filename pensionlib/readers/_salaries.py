"""A panel of salaries."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pensionlib.readers import _labels
from pensionlib.readers._dates import is_date, parse
from pensionlib.readers._numbers import is_numeric, numbers
from pensionlib.readers._opening import open_table
from pensionlib.readers._source import ReadError, Source
from pensionlib.readers._table import Table, listed

_NAMES = {
    "person": "person id personid nr pid individual worker workerid employee employeeid name",
    "time": "time year t period wave age",
    "salary": "salary wage wages earnings income pay y lwage annualsalary grosssalary",
}
_SUMMARY = re.compile(r"(grand|sub)?totals?|sum|average|mean|median")


def read_salaries(
    path: Source,
    person: str | None = None,
    time: str | None = None,
    salary: str | None = None,
    *,
    decimal: str | None = None,
    where: Mapping[str, object] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read salaries by person and time: a row for each pair, or a column for each year.

    Args:
        path: The file.
        person: The column that tells people apart, if it is not called person or id.
        time: The column of times, if it is not called year or time.
        salary: The column of salaries, if it is not called salary or wage. With a column for
            each year, what their names share: ``"net"`` for net_2020 and net_2021.
        decimal: See above, as for ``where``, ``sheet`` and ``encoding``.

    Returns:
        Columns ``person`` (text, so that 007 is not 7), ``time`` and ``salary``, in the order of
        the first two, for :func:`pensionlib.trajectories.fit`. Missing salaries are left out.

    Examples:
        >>> read_salaries(b"id,2020,2021\\nA,100,110\\nB,,90").to_numpy().tolist()
        [['A', 2020.0, 100.0], ['A', 2021.0, 110.0], ['B', 2021.0, 90.0]]
    """
    given = {"person": person, "time": time, "salary": salary}
    known = {
        *" ".join(_NAMES.values()).split(),
        *(_labels.key(str(n)) for n in given.values() if n),
    }

    def find_header(rows: list[list[str]]) -> int | None:
        counts = [len(known & set(map(_key, row))) * (sum(map(bool, row)) > 1) for row in rows]
        scores = [
            n and n + (sum(bool(_labels.years_in(cell)) for cell in row) > 1)
            for n, row in zip(counts, rows, strict=True)
        ]
        if max(scores):
            return scores.index(max(scores))
        above = next((n for n, row in enumerate(rows) if sum(map(is_numeric, row)) > 1), 0)
        return above - 1 if above else None

    table = open_table(
        path, find_header, "a person and a salary", where=where, sheet=sheet, encoding=encoding
    )
    rows, who = table.rows, table.rows[_column(table, "person", person)]
    if (who == "").any():
        raise ReadError(f"row {(who == '').idxmax()} has no person: fill it in")
    if time is None and (years := _year_columns(table, salary)):
        parts = [
            pd.DataFrame({"person": who, "time": float(y), "salary": rows[i]})
            for i, y in years.items()
        ]
        cells = pd.concat(parts)
    else:
        cells = pd.DataFrame({"person": who, "salary": rows[_column(table, "salary", salary)]})
        cells.insert(1, "time", rows[_column(table, "time", time)])
    cells = cells[
        cells.person.map({p: not _SUMMARY.fullmatch(_key(p)) for p in who.unique()})
    ].copy()
    if cells.time.dtype != float:
        cells["time"] = _times(table, cells.time, decimal)
    if cells.time.isna().any():
        raise ReadError(f"row {cells.time.isna().idxmax()} has no time: fill it in")
    table.require_distinct(cells, ["person", "time"])
    cells["salary"] = numbers(table, cells.salary, decimal)
    if (cells := cells.dropna()).empty:
        raise ReadError("the table has no salaries")
    return cells.sort_values(["person", "time"], ignore_index=True)


def _year_columns(table: Table, salary: str | None) -> dict[int, int]:
    """The columns of salaries in a wide table, with their years. Empty for a long table."""
    years = {i: min(y) for i, name in enumerate(table.names) if (y := _labels.years_in(name))}
    stems = {i: "".join(_labels.words(_key(table.names[i]))) for i in years}
    names, usual = set(map(_key, table.names)), set(_NAMES["salary"].split())
    if salary is not None:
        stem = _key(str(salary))
        return {} if stem and stem in names else {i: years[i] for i in years if stems[i] == stem}
    if len(years) < 2 or (names & usual and names & {"year", "time"}):
        return {}
    found = usual & set(stems.values()) or set(stems.values())
    if len(found) > 1:
        raise ReadError(
            f"the columns with years hold different things, {listed(sorted(found))}: choose "
            "with salary="
        )
    return {i: years[i] for i in years if stems[i] in found}


def _times(table: Table, cells: Any, decimal: str | None) -> Any:
    """Numbers; or the years of dates, and of years that are written like 2.020."""
    labels = cells.unique()
    if all(is_date(x) and not is_numeric(x) for x in labels):
        days = {x: parse(x) or parse(x, dayfirst=False) for x in labels}
        return cells.map({x: float(day.year) for x, day in days.items() if day})
    whole = all(re.fullmatch(r"(1[.,]9|2[.,]0)\d\d", x) for x in labels)
    return numbers(table, cells, decimal, whole=whole)


def _key(name: str) -> str:
    return _labels.key(name.split("(")[0])


def _column(table: Table, argument: str, name: str | None) -> int:
    if name is not None:
        return table.named(argument, name)
    found = [i for i, own in enumerate(table.names) if _key(own) in _NAMES[argument].split()]
    found = [i for i in found if _key(table.names[i]) not in ("name", "age")] or found
    if len(found) != 1:
        names = listed([table.names[i] for i in found or range(len(table.names))])
        raise ReadError(f"say which column is the {argument} with {argument}=, from {names}")
    return found[0]
