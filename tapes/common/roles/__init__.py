"""What a curve measures, told from its mnemonic and unit, and its values in the standard unit."""

from tapes.common.roles.choice import find_curve, role_of
from tapes.common.roles.standard import POROSITY_UNIT, standardise
from tapes.common.roles.vocabulary import Role

__all__ = ["POROSITY_UNIT", "Role", "find_curve", "role_of", "standardise"]
