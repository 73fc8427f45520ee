"""Synthetic wells."""
