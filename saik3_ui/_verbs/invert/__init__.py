"""`saik3 invert`."""
