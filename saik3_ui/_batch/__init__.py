"""A recipe applied to many wells: `recipe` and `wells` are read, `plan` makes jobs, and workers run them."""
