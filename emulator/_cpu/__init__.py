"""The processor: words, arithmetic, and access to vectors on the drum."""
