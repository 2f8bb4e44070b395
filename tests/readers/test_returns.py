import numpy as np
import pandas as pd
import pytest

from pensionlib.readers import ReadError, read_returns

DAYS = pd.bdate_range("2020-11-16", "2021-05-12")
PRICES = pd.Series(
    np.random.default_rng(0).lognormal(0, 0.01, DAYS.size).cumprod() * 1500, DAYS
).round(2)
ENDS = PRICES.groupby(DAYS.to_period("M")).last()[:-1]
RIGHT = ENDS.pct_change().dropna()


def saved(values, dates="%Y-%m-%d", name="Close", **options):
    frame = pd.DataFrame({"Date": values.index.strftime(dates), name: values.to_numpy()})
    return frame.to_csv(index=False, **options).encode()


def assert_right(found, right=RIGHT):
    assert found.index.tolist() == right.index.tolist()
    np.testing.assert_allclose(found, right, atol=1e-12)


@pytest.mark.parametrize(
    "dates",
    [
        "%Y%m%d",
        "%d/%m/%Y",
        "%m/%d/%y",
        "%d.%m.%Y",
        "%b %d, %Y",
        "%d-%b-%y",
        "%A, %d %B %Y",
        "%Y-%m-%d 00:00:00-05:00",
    ],
)
def test_daily_prices_with_any_dates(dates):
    assert_right(read_returns(saved(PRICES[::-1], dates)))


@pytest.mark.parametrize(
    "dates", ["%Y-%m", "%Y%m", "%Y%b", "%YM%m", "%b %Y", "%b-%y", "%m/%Y", "%Y-%m-01"]
)
def test_monthly_prices_with_any_dates(dates):
    assert_right(read_returns(saved(ENDS, dates, sep=";", decimal=",")))


@pytest.mark.parametrize(
    "file",
    [
        saved(RIGHT, "%Y-%m", "fund"),
        saved(100 * RIGHT, "%Y-%m", "Return (%)"),
        saved((100 * RIGHT).map("{}%".format), "%Y-%m", "fund"),
        saved(np.log1p(RIGHT), "%Y-%m", "log return"),
        saved(PRICES.pct_change(), name="return"),
        b"My fund, in euros\n\n" + saved(PRICES.map("€{:,.2f}".format)).replace(b"\n", b"\r\n\r\n"),
        pd.DataFrame({"Close": PRICES + 50, "Adj Close": PRICES})
        .rename_axis("Date")
        .to_csv()
        .encode(),
        pd.DataFrame({"Year": ENDS.index.year, "Month": ENDS.index.month, "NAV": ENDS})
        .to_csv(index=False)
        .encode(),
    ],
    ids=range(8),
)
def test_other_layouts(file):
    assert_right(read_returns(file))


def test_a_month_that_ends_on_a_holiday_is_whole():
    assert read_returns(saved(PRICES[:"2020-12-30"])).index[-1] == pd.Period("2020-12")
    assert read_returns(saved(PRICES[:"2021-03-30"])).index[-1] == pd.Period("2021-02")


@pytest.mark.parametrize(
    ("file", "message", "settled", "right"),
    [
        (saved(ENDS, "01/%m/%Y"), "ambiguous.*dayfirst=", {"dayfirst": True}, RIGHT),
        (saved(100 * RIGHT, "%Y-%m", "return"), "kind='percent'", {"kind": "percent"}, RIGHT),
        (
            saved(ENDS.drop(ENDS.index[2]), "%Y-%m"),
            "gap.*2021-01.*skip_gaps",
            {"skip_gaps": True},
            RIGHT.drop(RIGHT.index[1:3]),
        ),
        (
            saved(PRICES.drop(PRICES["2020-12-10":"2020-12-31"].index)),
            "gap.*start=",
            {"start": "2021-01"},
            RIGHT[2:],
        ),
        (saved(ENDS, "%Y-%m", "10-year yield"), "yields", {"kind": "prices"}, RIGHT),
        (
            pd.DataFrame({"A": ENDS, "B": 1}).to_csv().encode(),
            "several series.*column=",
            {"column": "a"},
            RIGHT,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_message_names_the_argument_that_settles_it(file, message, settled, right):
    with pytest.raises(ReadError, match=message):
        read_returns(file)
    assert_right(read_returns(file, **settled), right)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (saved(PRICES[::5]), "daily or monthly"),
        (saved(PRICES[:9]), "no whole month"),
        (saved(PRICES.mask(DAYS == "2021-01-29", 0)), "impossible"),
        (saved(PRICES.mask(DAYS == "2021-01-29", 15)), "wild jump"),
        (saved(PRICES) + b"2021-01-29,1", "same date"),
        (saved(PRICES).replace(b"2021-02-26", b"2021-02-30"), "not a date"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(file, message):
    with pytest.raises(ReadError, match=message):
        read_returns(file)


@pytest.mark.parametrize(
    ("name", "column", "dates", "last", "options"),
    [
        ("yahoo_dax_daily", "Adj Close", None, "2017-12", {}),
        ("yahoo_stoxx600_excel_resaved", "Adj Close", "%d/%m/%Y", "2015-09", {}),
        ("stooq_spx_monthly", "Close", None, "2017-12", {}),
        ("investing_dax_daily", "Price", "%b %d, %Y", "2019-05", {}),
        ("investing_dax_monthly", "Price", "%b %Y", "2019-05", {}),
        ("fred_dexuseu_dot_missing", "DEXUSEU", None, "2018-04", {}),
        ("fred_sp500_blank_missing", "SP500", None, "2016-05", {}),
        ("ecb_eurofxref_hist", "USD", None, "2017-12", {"column": "USD"}),
    ],
)
def test_real_downloads(reference_data, name, column, dates, last, options):
    path = reference_data / "price-files" / f"{name}.csv"
    prices = pd.read_csv(path, index_col=0, thousands=",", na_values=".")[column]
    prices = prices.set_axis(pd.to_datetime(prices.index, format=dates)).sort_index()
    ends = prices.groupby(prices.index.to_period("M")).last()
    assert_right(read_returns(path, **options), ends.pct_change()[:last].dropna())


def test_frenchs_factors_and_the_ecbs_files(reference_data):
    folder = reference_data / "price-files"
    factors = pd.read_csv(folder / "french_europe_3_factors.csv", skiprows=6, nrows=36)
    market = read_returns(folder / "french_europe_3_factors.csv")
    np.testing.assert_allclose(market, (factors["Mkt-RF"] + factors.RF) / 100)
    with pytest.raises(ReadError, match="yields"):
        read_returns(folder / "ecb_portal_spot_10y.csv")
    with pytest.raises(ReadError, match="2021-01 is missing"):
        read_returns(folder / "ecb_sdw_eurostoxx_semicolon.csv")
    assert len(read_returns(folder / "ecb_sdw_eurostoxx_semicolon.csv", end="2020-12")) == 57
