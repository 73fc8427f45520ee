from saik3._runtime.depths import Depths

def correct(
    depths: Depths,
    log: int,
    proportional: bool,
    zero: float,
    caliper: int,
    nominal: float,
    per_inch: float,
    porosity: int,
    clay: int,
    per_density: float,
) -> None: ...
