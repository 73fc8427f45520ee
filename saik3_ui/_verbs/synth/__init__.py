"""`saik3 synth`."""
