"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.depth_matching._curves import label_of as label_of
from algol_ports.depth_matching._paper import Equations as Equations
from algol_ports.depth_matching._paper import Tangents as Tangents
from algol_ports.depth_matching._paper import column_equations as column_equations
from algol_ports.depth_matching._paper import core_equations as core_equations
from algol_ports.depth_matching._paper import log_equations as log_equations
from algol_ports.depth_matching._results import column_shifts as column_shifts
from algol_ports.depth_matching._results import extent as extent
from algol_ports.depth_matching._results import given_of as given_of
from algol_ports.depth_matching._results import log_tables as log_tables
from algol_ports.depth_matching._signal import derivative as derivative
from algol_ports.depth_matching._signal import despiked as despiked
from algol_ports.depth_matching._signal import detrended as detrended
from algol_ports.depth_matching._signal import is_logarithmic as is_logarithmic
from algol_ports.depth_matching._signal import logarithm as logarithm
from algol_ports.depth_matching._signal import resample as resample
