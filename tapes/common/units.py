"""The spellings of units, Western and Eastern."""

from __future__ import annotations

import re
from functools import lru_cache

from tapes.common.names import latin

METRES_PER_UNIT = {"m": 1.0, "ft": 0.3048, "cm": 0.01, "mm": 0.001, "in": 0.0254, "0.1in": 0.00254}

# Each unit's spellings as `_key` leaves them: lower case, in Latin letters, without spaces and points.
SPELLINGS = {
    "m": "m meter meters metre metres mtr metr metry metrov metra mmd mrkb metro metros metri metern 米",
    "ft": "f ft feet foot fut futy ftus usft ftmd ftkb pie pies pes pieds fuss futov 英尺 '",
    "cm": "cm sm 厘米",
    "mm": "mm 毫米",
    "in": 'in ins inch inches cal cale zoll pulg pol 英寸 "',
    "0.1in": "01in 01inch 01inches 1in 1inch in/10 1/10in",
    "ohm.m": "ohmm ohm ohms ohmmeter ohmmetre ohmmeters ohmm2/m ohm/m omm om omm2/m ohmsm ohmmetres 欧姆米",
    "mS/m": "ms/m mmho/m mmhos/m mmho mmhos mmh/m mmo/m mh/m msm/m msim/m msm",
    "S/m": "s/m mho/m mhos/m sm/m sim/m",
    "uS/cm": "us/cm umho/cm umhos/cm",
    "mS/cm": "ms/cm mmho/cm",
    "%": "% pu percent pct perc proc prc %v/v v/v% vol% %vol wt% lpu spu dpu"
    " puls puss pudl %ls %ss %pu pu% perct porosityunits",
    "v/v": "v/v v/vdecimal vv dec decimal decp frac fraction fract m3/m3 ft3/ft3 cfcf cf/cf vol/vol ded doli dolied",
    "counts": "cps cpm c/s c/min cnts counts count counts/s counts/min cnt/s 1/s 1/min hz imp imp/min imp/s imp/m"
    " imp/sek kimp/min ue usled otned sted ju napi apin snu cu nu ncu stu priv uslede uslovned"
    " c/sec cnt/sec counts/sec cts cts/s cnts/s kcps imp/c im/min impmin tisimp/min",
    "API": "api gapi apigr apiunits apiu aapi uapi",
    "uR/h": "ur/h ur/hr mkr/q mkr/qas mkr/h mcr/h mkr/qs ur nsv/h pa/kg",
    "g/cm3": "g/cm3 g/cc g/c3 gm/cc gm/cm3 gr/cc gr/cm3 gcc g/cm g/ml g/sm3 gr/sm3 t/m3 kg/dm3 kg/l gcm3 sg"
    " g/ccm gm/c3 grm/cc gram/cc",
    "kg/m3": "kg/m3 k/m3 k/m kg/m kgm3",
    "us/m": "us/m usec/m us/meter us/metre uspm microsec/m mks/m mksek/m mcs/m usm",
    "us/ft": "us/ft us/f usec/ft usec/f us/foot us/feet uspf microsec/ft mks/ft mks/fut us/pie us/pe",
    "mV": "mv millivolt millivolts",
    "V": "v volt volts",
    "b/e": "b/e barn/e barns/e b/el b/elec barn/electron barns/electron barn barns",
    "ppm": "ppm g/t mg/kg",
    "time": "s sec secs second seconds ms msec min h hr hour hours d day days hhmmss",
    "other": "md darcy b/cm3 b/c3 b/cc degc degf deg c psi bar kpa mpa pa lbf lb lbs m/s km/s ft/s m/h m/hr ft/h ft/hr"
    " psia psig atm kn klb klbf rpm gpm l/min ppg lb/gal lbs/gal degree degrees dega grd grad °c °f °"
    " min/m min/ft ma db m3 ft3 bbl mg/l ppk gpa w/mk w/m/k ft/sec m/sec",
}
_UNITS = {spelling: unit for unit, spellings in SPELLINGS.items() for spelling in spellings.split()}
_IGNORED = str.maketrans("", "", " .·⋅∙•*×^_-()[]{}")


def _key(text: str) -> str:
    return latin(text).translate(_IGNORED).replace("\\", "/")


@lru_cache(maxsize=1024)
def unit_of(text: str) -> str | None:
    """Our name of the unit that `text` spells, or None. All count rates are "counts".

    >>> unit_of("[US/F]"), unit_of("p.u."), unit_of("Ом·м"), unit_of("kg/m³"), unit_of("furlong")
    ('us/ft', '%', 'ohm.m', 'kg/m3', None)
    """
    return _UNITS.get(_key(text))


def depth_unit_of(text: str) -> str | None:
    """The depth unit of a `Well` that `text` spells, or None."""
    unit = unit_of(text)
    return unit if unit in METRES_PER_UNIT else None


def bare_unit(text: str) -> str:
    """A unit without its brackets. The marks that stand for "no unit" become empty."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1].strip()
    return text if text.strip("._-–?") else ""


def scaled_depth_unit(text: str) -> tuple[str, float] | None:
    """The depth unit and the factor in a unit that has one, as DLIS units may.

    >>> scaled_depth_unit("0.5 ft"), scaled_depth_unit("1/120 ft"), scaled_depth_unit("ft")
    (('ft', 0.5), ('ft', 0.008333333333333333), None)
    """
    found = re.fullmatch(r"(\d*\.?\d+(?:[eE][-+]?\d{1,2})?)(?:/(\d+))? *([A-Za-z]+)", text.strip())
    if not found or (unit := depth_unit_of(found[3])) is None or not float(found[1]) or not float(found[2] or 1):
        return None
    return unit, float(found[1]) / float(found[2] or 1)


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in a column's heading.

    >>> split_heading("GR (API)"), split_heading("Глубина, м"), split_heading("DT.US/F"), split_heading("No. 2")
    (('GR', 'API'), ('Глубина', 'м'), ('DT', 'US/F'), ('No. 2', ''))
    >>> split_heading("RHOB/(g/cm3)"), split_heading("Depth/m"), split_heading("Th/K")
    (('RHOB', 'g/cm3'), ('Depth', 'm'), ('Th/K', ''))
    """
    for opening, closing in ("()", "[]", "（）", "{}", "<>"):
        name, found, unit = heading.rpartition(opening)
        if found and name.strip(" ,_/") and unit.endswith(closing) and not unit[:-1].isdecimal():
            return name.strip(" ,_/"), unit[:-1].strip()
    cuts = [heading.partition(mark) for mark in (",", ".", " in ", " en ", " ", "/")] + [heading.rpartition(" ")]
    for name, _, unit in cuts:
        if name.strip() and unit_of(unit) not in (None, "time", "other") and not unit_of(f"{name}/{unit}"):
            return name.strip(), unit.strip()
    return heading, ""
