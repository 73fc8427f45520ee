"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.inversion.field._correlate import BASES as BASES
from algol_ports.inversion.field._correlate import OPTIMISERS as OPTIMISERS
from algol_ports.inversion.field._lateral import frame_of as frame_of
from algol_ports.inversion.field._problem import MOST_LAYERS as MOST_LAYERS
from algol_ports.inversion.field._problem import whole_number as whole_number
from algol_ports.inversion.field._result import governing as governing
from algol_ports.inversion.field._survey import common_unit as common_unit
from algol_ports.inversion.field._survey import named_sites as named_sites
from algol_ports.inversion.field._synthetic import FIELDS as FIELDS
from algol_ports.inversion.field._synthetic import design_of as design_of
from algol_ports.inversion.field._synthetic import make_field as make_field
