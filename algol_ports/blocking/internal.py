"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.blocking._chain import Chain as Chain
from algol_ports.blocking._chain import check_listable as check_listable
from algol_ports.blocking._scales import Scaled as Scaled
from algol_ports.blocking._scales import by_place as by_place
from algol_ports.blocking._scales import usual_curves as usual_curves
from algol_ports.blocking._synthetic import EXAMPLES as EXAMPLES
