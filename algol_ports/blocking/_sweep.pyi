from algol_ports.blocking._logs import Floats, Indices

KIND_EVEN: int
KIND_FREE: int
KIND_NEAREST: int
KIND_SLOPING: int
KIND_TABULATED: int

def sweep(
    kind: int,
    sums: Floats,
    bounds: Floats,
    first: Indices,
    samples: Indices,
    thinnest: int,
    penalty: float,
    limit: Floats,
    before: Floats,
    after: Floats,
    origin: Indices,
    start: int,
    stop: int,
) -> int: ...
def trace(origin: Indices) -> Indices: ...
