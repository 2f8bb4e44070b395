"""Reading the files that people download: populations, life tables, prices and salaries.

Every reader takes a path, bytes or an open binary file. It may be delimited text or an xlsx
workbook, and text may be gzipped or zipped. The limit is 2 GB after decompression. Titles, empty
rows and footnotes are passed over, and letter case does not matter. Where a file can be read in
two ways, a :class:`ReadError` names the argument that settles it. All readers take these:

``decimal``
    ``"."`` or ``","``, for numbers such as 1,234.
``where``
    Column names with the value to keep, such as ``{"Area": "Urban"}``.
``sheet``
    The name of a workbook's sheet, or of a file in a zip archive.
``encoding``
    By default UTF-8, UTF-16 or UTF-32, and Windows-1252 for any byte that fits none of them.
"""

from pensionlib.readers._mortality import read_mortality
from pensionlib.readers._population import read_population
from pensionlib.readers._returns import read_returns
from pensionlib.readers._salaries import read_salaries
from pensionlib.readers._source import ReadError

__all__ = ["ReadError", "read_mortality", "read_population", "read_returns", "read_salaries"]
