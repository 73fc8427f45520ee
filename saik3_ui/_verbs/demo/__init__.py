"""`saik3 demo`."""
