"""The data tape: what it carries, and its text."""
