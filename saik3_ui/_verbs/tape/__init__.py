"""`saik3 tape`."""
