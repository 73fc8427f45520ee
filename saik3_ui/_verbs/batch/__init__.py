"""`saik3 batch`: `recipe` and `wells` are read, `plan` makes jobs, and workers run them."""
