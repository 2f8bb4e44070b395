"""The ledger of automatic balancing."""
