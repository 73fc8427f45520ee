from tapes.common.arrays import Floats

def forward(
    odds: Floats, usual: Floats, draws: Floats, moves: Floats, renewal: float, jump: float, states: Floats
) -> float: ...
def backward(
    odds: Floats, usual: Floats, draws: Floats, moves: Floats, renewal: float, jump: float, states: Floats
) -> Floats: ...
