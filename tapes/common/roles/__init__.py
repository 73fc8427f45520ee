"""What a curve measures, told from its name, description, unit and values, and its values in the standard unit."""

from tapes.common.roles.choice import find_curve, find_runs, role_of
from tapes.common.roles.standard import POROSITY_UNIT, standardise
from tapes.common.roles.vocabulary import Role

__all__ = ["POROSITY_UNIT", "Role", "find_curve", "find_runs", "role_of", "standardise"]
