"""`saik3 gui`."""
