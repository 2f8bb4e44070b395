"""The closing chapter's own code, run on other inputs."""

import numpy as np
import pandas as pd
import pytest

from pensionlib.demography import europe
from pensionlib.explore._upload import _button
from tools.pages import BOOK, code, run

CELLS = code(BOOK / "country" / "index.md")
LAST = next(i for i, cell in enumerate(CELLS) if "Explorer(" in cell)
COUNTRIES = [
    "DEU",
    "DNK",
    "ESP",
    "EU27",
    "EU28",
    "FRA",
    "GBR",
    "GRC",
    "ITA",
    "JPN",
    "LUX",
    "NLD",
    "SWE",
    "USA",
]


def study(figures=False, **settings):
    names = {}
    run(CELLS[:1], names)
    names |= settings
    run([cell for cell in CELLS[1 : LAST + 1] if figures or "plt.show()" not in cell], names)
    assert np.isfinite(names["results"].iloc[:, :4]).all(axis=None)
    assert np.isfinite(names["paths"]).all(axis=None)
    return names


def as_file(people):
    return (
        pd.DataFrame(people.counts.T, pd.Index(people.ages, name="age"), people.years)
        .to_csv()
        .encode()
    )


def test_no_country_is_left_out(un_populations):
    assert sorted(un_populations) == COUNTRIES


@pytest.mark.parametrize("geo", COUNTRIES)
def test_every_country(reference_data, un_populations, geo):
    found = study(POPULATION=reference_data / "population_wpp2019.csv.gz", OPTIONS={"geo": geo})
    ratio, results = un_populations[geo].dependency_ratio()[:40], found["results"]
    assert found["gap"] == pytest.approx(0.1814 * np.mean(ratio / ratio[0] - 1), rel=0.2)
    assert results.Contributors.Balancing <= 1.86 + 1e-9
    assert results.Contributors["Contingency fund"] < results.Contributors["Only the rate"]


def test_real_downloads_of_every_kind(reference_data):
    found = study(
        POPULATION=reference_data / "population-files/eurostat_proj_15npms_nl_explorer.csv.gz",
        MORTALITY=reference_data / "population-files/hmd_DNK_Mx_1x1_2017-2019.txt",
        MORTALITY_OPTIONS={"year": 2019},
        RETURNS=reference_data / "price-files/stooq_spx_monthly.csv",
    )
    assert found["years"][-1] == 2081 and found["volatility"] < 0.11 and found["price"] < 17


def test_a_scheme_that_cannot_be_saved_is_a_finding(tmp_path):
    grim = as_file(europe(fertility=0.8, longevity=0.35))
    found = study(figures=True, POPULATION=grim, SAVE_TO=tmp_path)
    saved = pd.read_csv(tmp_path / "comparison.csv", index_col=0)
    assert "fails in 20" in saved["Who bears the risk"].Balancing
    assert saved.Contributors.tolist() == pytest.approx(
        found["results"].Contributors.tolist(), abs=1e-4
    )


def test_an_uploaded_country_that_grows_younger(request):
    study()
    button = _button("Upload a population, then run all cells again")
    request.addfinalizer(_button.cache_clear)
    young = pd.DataFrame({"age": range(0, 101, 5), 2020: 100, 2040: [150] * 13 + [100] * 8})
    content = memoryview(young.to_csv(index=False).encode())
    button.value = [
        {
            "name": "a.csv",
            "type": "",
            "size": 1,
            "content": content,
            "last_modified": pd.Timestamp(0),
        }
    ]
    assert study(figures=True)["gap"] < 0


def test_too_short_a_projection_is_refused():
    with pytest.raises(ValueError, match="10 years or more"):
        study(POPULATION=as_file(europe(last_year=2018)))
