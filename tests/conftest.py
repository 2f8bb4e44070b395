import os
from pathlib import Path

import pandas as pd
import pytest

from pensionlib.demography import Population


@pytest.fixture(scope="session")
def reference_data():
    """A folder of third-party files that the project may not redistribute."""
    if not os.environ.get("PENSIONLIB_DATA"):
        pytest.skip("PENSIONLIB_DATA does not name a folder of reference data")
    return Path(os.environ["PENSIONLIB_DATA"])


@pytest.fixture(scope="session")
def un_populations(reference_data):
    """The UN's 2019 projection, by country code."""
    rows = pd.read_csv(reference_data / "population_wpp2019.csv.gz").eval("n = male + female")
    tables = {
        geo: own.pivot(index="year", columns="age", values="n") for geo, own in rows.groupby("geo")
    }
    return {geo: Population(t.index, t.columns, t.to_numpy()) for geo, t in tables.items()}


def pytest_collectstart(collector):
    """Snapshots keep no HTML. Whatever shows as HTML also gives plain text, which is compared."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep each file in one process, as a notebook needs, but share out the browser tests.

    One of those goes first, to build the book while other tests run. The rest wait until last.
    """
    for item in items:
        if item.path.parent.name != "browser":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
    items.sort(
        key=lambda item: (
            item.name != "test_every_link_leads_somewhere",
            "site" in getattr(item, "fixturenames", ()),
        )
    )
