"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.blocking._chain import Chain as Chain
from algol_ports.blocking._chain import check_listable as check_listable
from algol_ports.blocking._layers import Asked as Asked
from algol_ports.blocking._layers import asked_of as asked_of
from algol_ports.blocking._layers import free_name as free_name
from algol_ports.blocking._layers import layer_table as layer_table
from algol_ports.blocking._readings import FREEDOM as FREEDOM
from algol_ports.blocking._rocks import name_of as name_of
from algol_ports.blocking._rocks import rocks_table as rocks_table
from algol_ports.blocking._scales import Scaled as Scaled
from algol_ports.blocking._scales import by_place as by_place
from algol_ports.blocking._scales import usual_curves as usual_curves
from algol_ports.blocking._synthetic import EXAMPLES as EXAMPLES
