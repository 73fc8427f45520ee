"""`saik3 compare`."""
