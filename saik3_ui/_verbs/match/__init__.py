"""`saik3 match`."""
