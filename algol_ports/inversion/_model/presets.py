"""The report's sets of constants. What it does not print is marked as assumed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace

from algol_ports.inversion._model.model import Bed, Log, Model
from tapes.common.checks import check_type
from tapes.common.names import check_name

# Below these a relative error means nothing (assumed). No reading in the report's synthetic cases is that small.
_FLOORS = {"SP": 0.25, "GR": 0.25, "K": 0.005, "U": 0.01, "TH": 0.02, "PORN": 0.002}


def relative_errors(names: str, error: float = 0.05) -> dict[str, Log]:
    """Logs, named in one string, that have the same relative error."""
    return {name: Log(error, _FLOORS.get(name, 0.0)) for name in names.split()}


def beds(names: str, *rows: Sequence[float]) -> tuple[Bed, ...]:
    """A table of beds: each row is a thickness and the values of `names`."""
    return tuple(Bed(row[0], dict(zip(names.split(), row[1:], strict=True))) for row in rows)


def _constants(text: str, sonic_factor: float = 1.0) -> dict[str, float]:
    pairs = (item.split("=") for item in text.split())
    return {name: round(float(value) * (sonic_factor if name.startswith("AT") else 1), 6) for name, value in pairs}


def _preset(
    name: str, table: str, logs: Mapping[str, Log], stated: str, assumed: str, minerals: str = "SD", feet: bool = True
) -> Model:
    printed, chosen = (_constants(text, 1 / 0.3048 if feet else 1) for text in (stated, assumed))
    origins = dict.fromkeys(printed, f"stated in table {table}") | dict.fromkeys(chosen, "assumed")
    return Model(logs, printed | chosen, tuple(minerals.split()), name=name, origins=origins)


_SPECTRAL = "KSD=0.85 KSH=3.45 USD=1 USH=5 THSD=4 THSH=18"
_PHOTOELECTRIC = "UPEMF=0.46 UPECH=1 UPESH=11.2"
_QUARTZ = "UPESD=4.79"

_SHALY_SAND = _preset(
    "shaly-sand",
    "I 3",
    relative_errors("SP GR PORN DEN AT RS RD"),
    """SPSD=-42 SPSH=0 SPCHC=0 GRSD=25 GRSH=100 GRMF=0 GRCH=0 PORNSD=-0.04 PORNSH=0.38 PORNMF=1 SCHB=1 PMF=0.0016
    DESD=2.65 DESH=2.46 DEMF=1 DECH=0.8 ATSD=182 ATSH=330 ATMF=620 ATO=840 ATG=1260
    RW=0.5 RMF=2 RSH=2.5 BM=2 BA=1 BN=2""",
    f"{_SPECTRAL} {_PHOTOELECTRIC} {_QUARTZ}",
    feet=False,
)
_GAS_SAND = _preset(
    "gas-sand",
    "I 7",
    relative_errors("K DEN", 0.01)
    | relative_errors("AT RD", 0.02)
    | relative_errors("U TH", 0.03)
    | relative_errors("GR", 0.05)
    | relative_errors("PORN", 0.07),
    f"""SPSD=-42 SPSH=0 SPCHC=0 GRSD=14 GRSH=160 GRMF=0 GRCH=0 {_SPECTRAL} KMF=1.5 UMF=0 THMF=0
    PORNSD=-0.04 PORNSH=0.27 PORNMF=1.01 SCHB=1.4 PMF=0.0073 DESD=2.65 DESH=2.54 DEMF=1.02 DECH=0.11
    ATSD=55 ATSH=100 ATMF=189 ATG=305 RW=0.5 RMF=0.29 RSH=1 BM=1.5 BA=1 BN=1.8""",
    "ATO=238",
)
_GAS_SAND_2 = _preset(
    "gas-sand-2",
    "II 7",
    relative_errors("GR PORN DEN AT RS RD"),
    """GRSD=25 GRSH=165 GRMF=0 GRCH=0 PORNSD=-0.04 PORNSH=0.3 PORNMF=1 SCHB=1 PMF=0.0001
    DESD=2.65 DESH=2.6 DEMF=1.05 DECH=0.2 ATSD=56 ATSH=100 ATMF=189 ATO=238 ATG=305 CP=1.05
    RW=0.45 RMF=2 RSH=5 BM=1.7 BA=0.7 BN=1.4""",
    "",
)
_BOTH_CARBONATES = f"""GRLM=28 GRMF=0 GRCH=0 PORNSD=-0.04 PORNLM=0 PORNMF=1 PMF=0.0001 DESD=2.65 DELM=2.71 DEMF=1
    {_PHOTOELECTRIC} UPELM=13.69 ATSD=55.5 ATLM=47.5 ATMF=189 ATO=238 ATG=305 RMF=0.189 BM=2.1 BA=1 BN=2"""
_CARBONATE = _preset(
    "carbonate",
    "I 23",
    relative_errors("GR PORN DEN PE AT RD"),
    f"{_BOTH_CARBONATES} GRSD=24 GRSH=80 PORNSH=0.15 DESH=2.75 DECH=0.7 ATSH=70 RW=0.04 RSH=8",
    _QUARTZ,
    "SD LM",
)
_SILTY_CARBONATE = _preset(
    "silty-carbonate",
    "I 23",
    _CARBONATE.logs,
    f"""{_BOTH_CARBONATES} GRSD=31 GRSH=110 PORNSH=0.21 DESH=2.7 DECH=0.84 ATSH=90 RW=0.18 RSH=10
    GRALE=60 PORNALE=0.05 DEALE=2.76 UPEALE=9.6 ATALE=55""",
    _QUARTZ,
    "SD LM ALE",
)
# The report gives this rock a shale resistivity but no shale. Mica takes the shale's place (assumed).
_METAMORPHIC = _preset(
    "metamorphic",
    "I 26",
    relative_errors("GR PORN DEN AT RS RD"),
    """GRSD=20 GRKF=180 GRNAF=5 GRSH=220 GRAMF=35 GRMF=0 GRCH=0
    PORNSD=-0.04 PORNKF=0 PORNNAF=-0.02 PORNSH=0.17 PORNAMF=0.07 PORNMF=1 PMF=0.0001
    DESD=2.65 DEKF=2.62 DENAF=2.45 DESH=2.85 DEAMF=2.95 DEMF=1 DECH=0.2
    ATSD=54 ATKF=51 ATNAF=50 ATSH=52 ATAMF=48 ATMF=189 ATO=238 ATG=305
    RW=0.12 RMF=0.189 RSH=6 RSHS=3 BM=2.2 BA=1 BN=2""",
    "",
    "SD KF NAF AMF",
)


def _tied(model: Model, exponent: float, origin: str) -> Model:
    return replace(model.with_values(SWEXP=exponent), origins={**model.origins, "SWEXP": origin})


# The beds of the sands follow the report's tables I 9, I 8 and II 6. The others are this project's examples.
PRESETS = {
    model.name: model
    for model in (
        replace(
            _SHALY_SAND,
            beds=beds(
                "POR SX0 SW VSH",
                (6, 0.2, 0.8, 0.4, 0.3),
                (2, 0.1, 1, 1, 0.8),
                (8, 0.3, 0.8, 0.3, 0.1),
                (4, 0.1, 1, 1, 0.6),
            ),
        ),
        replace(
            _GAS_SAND,
            beds=beds(
                "POR SX0 SW VSH",
                (3, 0.1, 1, 1, 0.58),
                (4, 0.27, 0.75, 0.23, 0.08),
                (3, 0.17, 1, 1, 0.34),
                (8, 0.28, 0.68, 0.25, 0.07),
            ),
        ),
        replace(
            _GAS_SAND_2,
            beds=beds(
                "POR SX0 SW VSH",
                (6, 0.05, 1, 1, 0.55),
                (9.5, 0.1, 0.8, 0.4, 0.2),
                (1, 0.1, 1, 1, 0.7),
                (7, 0.2, 0.7, 0.3, 0.1),
                (2, 0.05, 1, 1, 0.6),
            ),
        ),
        replace(
            _tied(_CARBONATE, 0.2, "stated in section I 4.3"),
            balance="VSH",
            beds=beds(
                "POR SW VSD VLM",
                (3.6, 0.08, 0.45, 0.06, 0.78),
                (6.5, 0.04, 1, 0.12, 0.62),
                (4.5, 0.06, 0.6, 0.04, 0.85),
                (5.5, 0.03, 1, 0.2, 0.65),
            ),
        ),
        replace(
            _tied(_SILTY_CARBONATE, 0.2, "stated in section I 4.3"),
            balance="VSH",
            beds=beds(
                "POR SW VSD VLM VALE",
                (9, 0.05, 0.9, 0.3, 0.05, 0.4),
                (2.4, 0.09, 0.6, 0.45, 0.15, 0.2),
                (8.6, 0.04, 1, 0.2, 0.1, 0.35),
            ),
        ),
        replace(
            _tied(_METAMORPHIC, 0.22, "stated in section I 4.4"),
            balance="VAMF",
            beds=beds(
                "POR SW VSH VSD VKF VNAF",
                (6.6, 0.05, 0.6, 0.25, 0.4, 0.2, 0.05),
                (8.8, 0.08, 0.35, 0.05, 0.2, 0.55, 0.05),
                (10.8, 0.03, 0.9, 0.3, 0.35, 0.1, 0.1),
                (10.2, 0.09, 0.3, 0.1, 0.5, 0.15, 0.1),
                (6.2, 0.02, 1, 0.2, 0.2, 0.1, 0.08),
                (7.6, 0.06, 0.5, 0.15, 0.45, 0.2, 0.06),
            ),
        ),
    )
}


def preset(name: str) -> Model:
    """One of the models whose constants the report prints. docs/model-file.md says which table each comes from.

    Parameters
    ----------
    name : str
        shaly-sand, gas-sand, gas-sand-2, carbonate, silty-carbonate or metamorphic.

    Examples
    --------
    >>> preset("shaly-sand").constants["GRSH"], list(preset("carbonate").logs)
    (100.0, ['GR', 'PORN', 'DEN', 'PE', 'AT', 'RD'])
    """
    check_type(name, str, "name", "a preset's name")
    check_name(name, PRESETS, "preset")
    return deepcopy(PRESETS[name])


def as_model(model: Model | str) -> Model:
    """The model itself, or the preset of this name."""
    check_type(model, (Model, str), "model", "a Model or a preset's name", "read a model file's text with parse_model")
    return preset(model) if isinstance(model, str) else model
