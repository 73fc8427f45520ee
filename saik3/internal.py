"""What the other packages of this project use beside the public names. Not public API."""

from saik3._example import example as example
from saik3._forward import conductivity as conductivity
from saik3._program.main import KEYS as KEYS
from saik3._runtime.calibration import Calibration as Calibration
from saik3._runtime.calibration import Clay as Clay
from saik3._runtime.calibration import ClayLines as ClayLines
from saik3._runtime.calibration import Line as Line
from saik3._runtime.calibration import Scale as Scale
from saik3._runtime.control import ENLARGEMENTS as ENLARGEMENTS
from saik3._runtime.control import GIVEN as GIVEN
from saik3._runtime.control import LOGS as LOGS
from saik3._runtime.control import PARAMETERS as PARAMETERS
from saik3._runtime.control import Control as Control
from saik3._runtime.control import Setting as Setting
from saik3._runtime.job import Job as Job
from saik3._runtime.plots import CrossPlot as CrossPlot
