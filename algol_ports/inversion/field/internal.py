"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.inversion.field._correlate import BASES as BASES
from algol_ports.inversion.field._correlate import OPTIMISERS as OPTIMISERS
from algol_ports.inversion.field._lateral import frame_of as frame_of
from algol_ports.inversion.field._problem import MOST_LAYERS as MOST_LAYERS
from algol_ports.inversion.field._problem import whole_number as whole_number
from algol_ports.inversion.field._result import governing as governing
from algol_ports.inversion.field._result import tables_of as tables_of
from algol_ports.inversion.field._survey import common_unit as common_unit
from algol_ports.inversion.field._survey import named_sites as named_sites
from algol_ports.inversion.field._synthetic import FIELDS as FIELDS
from algol_ports.inversion.field._synthetic import design_of as design_of
from algol_ports.inversion.field._synthetic import make_field as make_field
from algol_ports.inversion.field._tops.course import is_vertical_depth as is_vertical_depth
from algol_ports.inversion.field._tops.order import stratigraphic_order as stratigraphic_order
from algol_ports.inversion.field._tops.result import Hole as Hole
from algol_ports.inversion.field._tops.result import holes_of as holes_of
from algol_ports.inversion.field._tops.result import pick_places as pick_places
from algol_ports.inversion.field._tops.verdicts import ABOVE as ABOVE
from algol_ports.inversion.field._tops.verdicts import ABSENT as ABSENT
from algol_ports.inversion.field._tops.verdicts import BELOW as BELOW
from algol_ports.inversion.field._tops.verdicts import GIVEN as GIVEN
from algol_ports.inversion.field._tops.verdicts import PICKED as PICKED
from algol_ports.inversion.field._tops.verdicts import UNMATCHED as UNMATCHED
from algol_ports.inversion.field._tops.verdicts import UNSURE as UNSURE
