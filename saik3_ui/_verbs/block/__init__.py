"""`saik3 block`."""
