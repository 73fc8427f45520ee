"""What the other packages of this project use beside the public names. Not public API."""

from algol_ports.inversion._estimate.choice import adjusted as adjusted
from algol_ports.inversion._estimate.choice import model_for as model_for
from algol_ports.inversion._invert import ERROR_KINDS as ERROR_KINDS
from algol_ports.inversion._invert import OPTIMISERS as OPTIMISERS
from algol_ports.inversion._model.data import data_distance as data_distance
from algol_ports.inversion._model.data import read_log as read_log
from algol_ports.inversion._model.derived import DERIVED as DERIVED
from algol_ports.inversion._model.derived import derived as derived
from algol_ports.inversion._model.forward import Forward as Forward
from algol_ports.inversion._model.model import with_equations as with_equations
from algol_ports.inversion._model.names import EQUATIONS as EQUATIONS
from algol_ports.inversion._model.names import LOGS as LOGS
from algol_ports.inversion._model.names import RESISTIVITIES as RESISTIVITIES
from algol_ports.inversion._model.names import component_title as component_title
from algol_ports.inversion._model.names import constant_titles as constant_titles
from algol_ports.inversion._model.names import needed_constants as needed_constants
from algol_ports.inversion._model.presets import PRESETS as PRESETS
from algol_ports.inversion._model.presets import beds as beds
from algol_ports.inversion._result.doubts import FLAG_TITLE as FLAG_TITLE
from algol_ports.inversion._result.doubts import FLAGS as FLAGS
from algol_ports.inversion._result.unknowns import unknown_table as unknown_table
from algol_ports.inversion._synthetic.cases import CASES as CASES
from algol_ports.inversion._synthetic.course import Course as Course
from algol_ports.inversion._synthetic.course import follow as follow
from algol_ports.inversion._synthetic.wells import bed_table as bed_table
from algol_ports.inversion._synthetic.wells import random_beds as random_beds
