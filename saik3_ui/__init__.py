"""The `saik3` command, and its charts and listings for callers in Python."""

from saik3_ui._compare import compare
from saik3_ui._views import listing, plot, write_pdf

__all__ = ["compare", "listing", "plot", "write_pdf"]
