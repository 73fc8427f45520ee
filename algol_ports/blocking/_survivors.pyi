from algol_ports.blocking._logs import Floats, Indices

def survive(
    values: Floats,
    weights: Floats,
    places: Indices,
    freedom: float,
    level: Floats,
    slope: Floats,
    stay: float,
    jump: float,
    lowest: float,
    width: float,
    bins: int,
) -> Indices: ...
