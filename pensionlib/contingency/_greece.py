"""The population of the paper's worked example."""

import numpy as np

from pensionlib.demography import Population

# Thousands of people: a row for each band from 20-24 to 90 and over, a column for every fifth year.
_THOUSANDS = (
    (790.6, 779.3, 707.5, 588.7, 540.3, 568.3),
    (798.1, 800.9, 783.5, 711.9, 593.7, 545.4),
    (751.4, 811.0, 806.3, 788.8, 717.7, 599.8),
    (728.1, 759.9, 813.6, 808.9, 791.8, 721.0),
    (689.7, 733.4, 760.6, 814.1, 809.8, 792.8),
    (655.3, 687.5, 729.4, 756.4, 810.1, 805.8),
    (592.1, 652.4, 682.4, 723.7, 751.4, 804.3),
    (640.6, 584.9, 642.3, 671.8, 713.8, 740.9),
    (642.0, 621.4, 568.2, 623.7, 654.2, 695.1),
    (567.1, 601.7, 587.5, 537.3, 592.7, 621.8),
    (400.2, 504.3, 544.3, 531.3, 490.9, 541.4),
    (274.7, 327.5, 423.4, 456.4, 453.4, 419.2),
    (210.8, 191.2, 241.1, 311.0, 345.4, 342.7),
    (99.9, 111.8, 112.5, 142.1, 193.2, 214.0),
    (43.2, 47.1, 62.2, 66.7, 89.0, 120.5),
)


def greece() -> Population:
    """Greek adults from 1995 to 2020, as the National Statistical Service projected them in 1998.

    This is the paper's Table 6.1, with one misprint mended: ages 80-84 in 2005 number 241,100.

    Examples:
        >>> round(float(greece().dependency_ratio()[1]), 3)
        0.277
    """
    return Population(np.arange(1995, 2021, 5), np.arange(20, 91, 5), 1e3 * np.array(_THOUSANDS).T)
