from collections.abc import Callable

from tapes.common.arrays import Floats

class Marquardt:
    def __init__(
        self, lower: Floats, upper: Floats, rows: Floats, limits: Floats, iterations: int, tolerance: float
    ) -> None: ...

class CallbackMarquardt(Marquardt):
    iterations: int
    converged: bool
    history: memoryview
    def run(self, normal_equations: Callable[[Floats], tuple[float, Floats, Floats]], x: Floats) -> float: ...
