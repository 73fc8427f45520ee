"""`saik3 correlate`."""
