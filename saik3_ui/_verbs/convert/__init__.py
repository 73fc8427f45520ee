"""`saik3 convert`."""
