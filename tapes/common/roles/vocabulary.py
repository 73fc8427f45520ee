"""The roles, and the mnemonics and words that name them. Cyrillic mnemonics are listed in Latin letters."""

from __future__ import annotations

from enum import StrEnum
from functools import lru_cache

from tapes.common.names import mnemonic_key
from tapes.common.units import unit_of


class Role(StrEnum):
    """The quantities that the methods know."""

    RESISTIVITY = "resistivity"  # the deepest reading, ohm.m
    SHALLOW_RESISTIVITY = "shallow resistivity"  # ohm.m
    GAMMA = "gamma"  # as recorded
    NEUTRON = "neutron"  # v/v if in porosity units, else as recorded
    CALIPER = "caliper"  # in
    BIT_SIZE = "bit size"  # in
    DENSITY = "density"  # g/cm3
    SONIC = "sonic"  # us/m
    SP = "spontaneous potential"  # mV
    PHOTOELECTRIC = "photoelectric factor"  # b/e
    POTASSIUM = "potassium"  # %
    URANIUM = "uranium"  # ppm
    THORIUM = "thorium"  # ppm


# In order of preference. Resistivity: true and deep readings, deep conductivities, unfocused sondes, medium readings.
PREFERENCES = {
    Role.RESISTIVITY: "RT RD RDEP RDEEP RESD RES_DEEP DRES ILD RILD LLD RLLD HLLD IDPH HDRS AT90 AHT90 AF90 AO90 RLA5"
    " M2R9 RT90 P40H A40H RACELM LL7 LL3 RLL3 LL BK IKP RIK CILD CIDP COND CON IK PO POST POG RES RESIS RP KS LAT GZ4"
    " GZ3 GZ5 GZ LN R64 RLN PZ POP AT60 AHT60 AF60 RLA4 RMED RESM RES_MED ILM RILM IMPH HMRS AT30 AHT30 AF30 RLA3 CILM",
    Role.SHALLOW_RESISTIVITY: "RS RXO RX0 RSHA RSHAL RESS RES_SHAL LL8 RLL8 LLS RLLS HLLS SFLU SFL SFLA RSFL AT10 AHT10"
    " AF10 RLA2 RLA1 SN R16 RSN RXOZ MSFL MCFL MLL RMLL MBK BMK",
    Role.GAMMA: "GR GK PG TG GRC ECGR GRD GRS GRR GAM GAMM GAMMA NGAM SGR HSGR CGR HCGR",
    Role.NEUTRON: "NPHI PORN TNPH NPOR PHIN CNC CNCF CN CNL CNLS NPLS NPHL NPSS NPHS NPRL APLC TNPL SNP NPHZ HI"
    " NEUT NEU NEUTRON NKT NKTB NKTD NNK NNKT NNKB NNKTB NGK NK PN PNN PNNT PNG NG NKTM NKTS NNKM NNKTM",
    Role.CALIPER: "CALI CAL CALIPER CALIP CALP HCAL CALS CALX CAL1 C1 CALY CAL2 C2 LCAL DS KV KAV PSR KAL",
    Role.BIT_SIZE: "BS BITSIZE BIT_SIZE BIT BDIA DSN DN",
    Role.DENSITY: "RHOB DEN RHOZ ZDEN DENS DENB RHOM RHO8 RHO DENSITY GGKP GGK PGG",
    Role.SONIC: "DT DTC AT DTCO DTP DT4P DT24 DTLN DTLF AC SONIC AK PA PAT",
    Role.SP: "SP PS SSP SPC SPONT",
    Role.PHOTOELECTRIC: "PEF PE PEFZ PEF8 PDPE",
    Role.POTASSIUM: "POTA K HFK POT",
    Role.URANIUM: "URAN U HURA URA",
    Role.THORIUM: "THOR TH HTHO THO",
}
# The role of each mnemonic, and its place in the order of preference.
MNEMONICS = {name: (role, rank) for role, names in PREFERENCES.items() for rank, name in enumerate(names.split())}

# What a mnemonic says of a curve that has no unit.
CONDUCTIVITIES = {"CILD", "CIDP", "CILM", "COND", "CON", "CONDUCTIVITY"}
COUNT_RATES = {"NKT", "NKTB", "NKTD", "NKTM", "NKTS", "NNK", "NNKT", "NNKB", "NNKM", "NNKTB", "NNKTM", "NGK", "NK"}
COUNT_RATES |= {"PN", "PNN", "PNNT", "PNG", "NG"}
METRIC = {"DS", "KV", "KAV", "PSR", "KAL", "DSN", "DN", "AK", "PA", "PAT"}

# Endings that leave a curve what it is. Others, such as _SD, make it something else.
_ENDINGS = {"COR", "CORR", "CORRECTED", "ED", "EDIT", "EDITED", "EDTC", "RAW", "FINAL", "LOG", "MERGED", "LS", "LIM"}

# For names in words and for descriptions. The first pattern that fits decides.
WORDS = (
    (None, r"\b(mud|water|filtrate|fluid|apparent|matrix|grain|shear|stoneley|differential|delta rho|correction)\b"),
    (None, r"\b(error|deviation|sd|residual|ratio|index|flag|from|volume|temperature|tension)\b"),
    (Role.NEUTRON, r"\bneutron"),
    (Role.SHALLOW_RESISTIVITY, r"\b(shallow|micro|flushed).*resistivity|resistivity.*\b(shallow|micro|flushed|rxo)"),
    (Role.RESISTIVITY, r"\b(resistivity|conductivity)\b"),
    (Role.DENSITY, r"\bdensity\b(?!.*porosity)"),
    (Role.GAMMA, r"\bgamma"),
    (Role.CALIPER, r"\bcall?iper\b"),
    (Role.BIT_SIZE, r"\bbit size\b"),
    (Role.SONIC, r"\b(sonic|slowness|transit time)\b(?!.*porosity)"),
    (Role.SP, r"\b(spontaneous|self) potential\b"),
    (Role.PHOTOELECTRIC, r"\bphoto ?electric\b"),
    (Role.POTASSIUM, r"\bpotassium\b"),
    (Role.URANIUM, r"\buranium\b"),
    (Role.THORIUM, r"\bthorium\b"),
)


@lru_cache(maxsize=1024)
def stem_of(mnemonic: str) -> tuple[str, bool]:
    """A mnemonic as the tables spell it, and whether a run number, a unit or a like ending was taken off.

    >>> stem_of("nphi_ls"), stem_of("GR2"), stem_of("GR_SD")
    (('NPHI', True), ('GR', True), ('GR_SD', False))
    """
    key = mnemonic_key(mnemonic).rstrip(".")
    if key in MNEMONICS:
        return key, False
    stem, _, ending = key.replace(" ", "_").replace(".", "_").rpartition("_")
    if stem in MNEMONICS and (ending.isdecimal() or ending in _ENDINGS or unit_of(ending) not in (None, "time")):
        return stem, True
    # C1 to C5 are gases and GZ1 is a short sonde, so a digit is taken off only the commonest names.
    if key[-1:].isdecimal() and key[:-1] in ("GR", "GK", "NPHI", "RHOB", "CALI", "ILD", "LLD", "RT", "SP", "NGK", "DS"):
        return key[:-1], True
    return key, False
