"""Published figures, recomputed with the product's own code. A file a source, each with `figures()`."""
