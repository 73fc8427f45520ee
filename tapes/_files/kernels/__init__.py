"""Compiled conversion between plain rows of text and numbers. Both directions are exact."""
