"""Telling which code a tape is in, and learning a code that is not known."""
