"""Carrying tops from well to well by the patterns of their logs. It is no part of the published method."""
