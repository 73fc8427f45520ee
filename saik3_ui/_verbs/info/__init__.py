"""`saik3 info`."""
