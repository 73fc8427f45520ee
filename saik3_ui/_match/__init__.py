"""The three kinds of `saik3 match`, a module each, and what they share."""
