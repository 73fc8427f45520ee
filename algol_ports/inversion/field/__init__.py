"""Many wells: tops carried between them, and their joint inversion after part II of M. Dobróka's report of 2010.

See docs/correlation.md and docs/joint-inversion.md.
"""

from algol_ports.inversion.field._automatic import estimate_field_model
from algol_ports.inversion.field._correlate import correlate
from algol_ports.inversion.field._lateral import Frame
from algol_ports.inversion.field._result import Correlation, Series, WellFit
from algol_ports.inversion.field._survey import Site
from algol_ports.inversion.field._synthetic import SyntheticField, synthesize_field
from algol_ports.inversion.field._tops.carry import carry_tops
from algol_ports.inversion.field._tops.result import CarriedTops

__all__ = [
    "CarriedTops",
    "Correlation",
    "Frame",
    "Series",
    "Site",
    "SyntheticField",
    "WellFit",
    "carry_tops",
    "correlate",
    "estimate_field_model",
    "synthesize_field",
]
