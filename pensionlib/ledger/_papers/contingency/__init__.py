"""The ledger of the contingency fund."""
