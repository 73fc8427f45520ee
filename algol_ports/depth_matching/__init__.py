"""Relative depth matching of logs, core and lithological columns, after D. Szendrő."""

from algol_ports.depth_matching._column import match_column
from algol_ports.depth_matching._core import match_core
from algol_ports.depth_matching._logs import match_logs
from algol_ports.depth_matching._results import ColumnMatch, CoreMatch, LogMatch, Regression, Shift

__all__ = ["ColumnMatch", "CoreMatch", "LogMatch", "Regression", "Shift", "match_column", "match_core", "match_logs"]
