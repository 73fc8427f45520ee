"""Joint inversion of many wells, after part II of M. Dobróka's report of 2010. See docs/correlation.md."""

from algol_ports.inversion.field._automatic import estimate_field_model
from algol_ports.inversion.field._correlate import correlate
from algol_ports.inversion.field._lateral import Frame
from algol_ports.inversion.field._result import Correlation, Series, WellFit
from algol_ports.inversion.field._survey import Site
from algol_ports.inversion.field._synthetic import SyntheticField, synthesize_field

__all__ = [
    "Correlation",
    "Frame",
    "Series",
    "Site",
    "SyntheticField",
    "WellFit",
    "correlate",
    "estimate_field_model",
    "synthesize_field",
]
