"""`saik3 run`."""
