"""`saik3 validate`."""
