"""The ledger of the state credit scheme."""
