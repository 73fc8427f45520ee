"""Published figures, recomputed with the product's own code. `gather.py` lists the sources."""
