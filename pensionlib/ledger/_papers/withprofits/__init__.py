"""The ledger of the with-profits fund."""
