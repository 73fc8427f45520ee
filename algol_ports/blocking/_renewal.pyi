from algol_ports.blocking._logs import Floats, Indices

def forward(
    kind: int, sums: Floats, bounds: Floats, first: Indices, variance: Floats, thinnest: int, odds: float, margin: float
) -> Floats: ...
