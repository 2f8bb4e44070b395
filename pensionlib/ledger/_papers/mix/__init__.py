"""The ledger of the optimal mix."""
