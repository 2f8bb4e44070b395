"""Every number that the papers report, beside our recomputation and a verdict."""

from pensionlib.ledger._entry import Entry, Verdict
from pensionlib.ledger._load import chapters, entries
from pensionlib.ledger._tables import findings, reference, table, totals

__all__ = ["Entry", "Verdict", "chapters", "entries", "findings", "reference", "table", "totals"]
