"""Holds a run of SAIK-3 against a user's own results: `saik3 validate --against`."""
