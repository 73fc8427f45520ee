from algol_ports.blocking._logs import Floats, Indices

def viterbi(
    values: Floats,
    weights: Floats,
    freedom: float,
    levels: Floats,
    first: Indices,
    members: Indices,
    opening: Floats,
    stay: Floats,
    jump: Floats,
    thinnest: int,
    layers: int,
    tabled: bool = False,
) -> tuple[Indices, Indices]: ...
