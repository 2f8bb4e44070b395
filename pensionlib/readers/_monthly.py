"""From dated prices or returns to the returns of whole months."""

from typing import Any

import numpy as np
import pandas as pd
from dateutil.easter import easter

from pensionlib.readers._source import ReadError


def is_daily(days: Any) -> bool:
    """Daily, as against monthly. ``days`` is in order."""
    step = np.median(np.diff(days).astype("timedelta64[D]").astype(int)) if len(days) > 1 else 30
    if not (step <= 4 or 16 <= step <= 62):
        raise ReadError(f"the dates must be daily or monthly, got one every {step:g} days")
    return bool(step <= 4)


def monthly(values: Any, prices: bool, unfinished: bool | None, skip_gaps: bool) -> Any:
    """``values`` is indexed by rising dates. ``unfinished`` is about the last month, if known."""
    days, daily = values.index, is_daily(values.index)
    months = days.to_period("M")
    by_month = values.groupby(months)
    found = by_month.last() if prices else (1 + values).groupby(months).prod() - 1
    if daily:
        ends = days.to_series().groupby(months).agg(["min", "max"])
        # Over a week with no price is more than a holiday, and the month's end is then unknown.
        broken = ends["max"].dt.days_in_month - ends["max"].dt.day > 7
        if not prices:
            broken |= by_month.size() < 14
            broken.iloc[0] |= _trading_days(months[0].start_time, days[0]) > 1
        broken &= found.index < months[-1]
        if not prices:  # the longest holidays, in China and Japan, last 11 days
            steps = days.to_series().groupby(months).diff().dt.days
            broken |= steps.fillna(pd.Series(days.day, days)).groupby(months).max() > 11
        found = found.mask(broken)
    elif (twice := months[:-1].duplicated()).any():
        raise ReadError(f"the dates are mostly monthly, but {months[:-1][twice][0]} has two")
    elif not prices:
        found = by_month.last()

    if unfinished is None:
        at_month_ends = daily or np.median(days.day) >= 25
        early = at_month_ends and _trading_days(days[-1], months[-1].end_time) > 1
        repeated = not daily and months.duplicated()[-1]
        unfinished = early or repeated or months[-1] == pd.Timestamp.today().to_period("M")
    found = (found.iloc[:-1] if unfinished else found).dropna()
    if len(found) < 1 + prices:
        raise ReadError("the file covers no whole month, from one month's end to the next")
    found = found.reindex(pd.period_range(found.index[0], found.index[-1], name="month"))
    if found.isna().any() and not skip_gaps:
        raise ReadError(
            f"there is a gap in the months: {found.isna().idxmax()} is missing or incomplete. Keep "
            "to one side of it with start= or end=, or pass skip_gaps=True"
        )
    if (returns := (found / found.shift() - 1 if prices else found).dropna()).empty:
        raise ReadError("the file has no two months in a row")
    return returns


def _trading_days(first: Any, last: Any) -> int:
    """From one day to another, both counted, less the usual holidays at a month's ends."""
    year = first.year
    good_friday = easter(year) - pd.Timedelta(days=2)
    last_may_monday = np.busday_offset(f"{year}-05-31", 0, "backward", weekmask="Mon")
    closed = [f"{year}-01-01", f"{year}-05-01", f"{year}-12-31", good_friday, last_may_monday]
    inner = np.busday_count(
        first.date(), last.date() + pd.Timedelta(days=1), holidays=np.array(closed, "datetime64[D]")
    )
    # The day that has a value counts, even if it is no usual trading day.
    given = first if last.hour else last
    return int(inner) + (not np.is_busday(given.date(), holidays=np.array(closed, "datetime64[D]")))
