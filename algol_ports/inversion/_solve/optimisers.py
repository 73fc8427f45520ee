"""The report's three optimisers, for any problem. Each is repeatable from its seed.

For the genetic algorithm the report states float coding, tournament selection, heuristic and simple crossover, uniform
mutation and elitism. The operators' rates, arithmetic crossover, and that a fitter child replaces a parent are assumed;
the report does not define its "repetitions" of the tournament. For annealing it states Metropolis's rule, logarithmic
cooling, and uniform steps that shrink. The 40 trials at each temperature are assumed.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._solve.marquardt import CallbackMarquardt
from tapes.common.arrays import Floats

NormalEquations = Callable[[Floats], tuple[float, Floats, Floats]]
Costs = Callable[[Floats], Floats]
Progress = Callable[[float], None]
Watch = Callable[[Floats], None]

ITERATIONS = 200
TOLERANCE = 1e-9
# A draw below the first chooses heuristic crossover, and below the second simple crossover. The rest is arithmetic.
_CROSSOVER_RATES = {"mixed": (0.7, 0.9), "heuristic": (1.0, 1.0), "simple": (0.0, 1.0)}


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best vector found. `history` holds the best cost at the start and after each iteration."""

    x: Floats
    cost: float
    history: Floats
    converged: bool = True


def marquardt(
    normal_equations: NormalEquations,
    start: Floats,
    lower: Floats,
    upper: Floats,
    *,
    constraints: tuple[Floats, Floats] | None = None,
    iterations: int = ITERATIONS,
    tolerance: float = TOLERANCE,
) -> Optimum:
    """Damped least squares. `normal_equations(x)` returns r'r, J'J and J'r, with r = computed - measured.

    Bounds may be infinite, or equal. `constraints` (A, b) asks for A @ x <= b too, and the start need not satisfy it.

    >>> def line(x):
    ...     residuals = x - [3.0, 1.0]
    ...     return residuals @ residuals, np.eye(2), residuals
    >>> fence = np.ones((1, 2)), np.array([2.0])
    >>> marquardt(line, np.zeros(2), np.zeros(2), np.full(2, 9.0), constraints=fence).x.round(6).tolist()
    [2.0, 0.0]
    """
    rows, limits = constraints or (np.zeros((0, len(start))), np.zeros(0))
    x, lower, upper, rows, limits = (
        np.array(part, dtype=np.float64, order="C") for part in (start, lower, upper, rows, limits)
    )
    if not x.size or not x.shape == lower.shape == upper.shape or rows.shape != (limits.size, x.size):
        raise ValueError("the start, the bounds and the constraints' rows need one length, above zero")
    solver = CallbackMarquardt(lower, upper, rows, limits, iterations, tolerance)
    cost = solver.run(normal_equations, x)
    return Optimum(x, cost, np.array(solver.history)[: solver.iterations + 1], solver.converged)


def _cross(better: Floats, worse: Floats, rates: tuple[float, float], random: np.random.Generator) -> Floats:
    """A child of each pair, by heuristic (beyond the better parent), simple (one cut) or arithmetic crossover."""
    count, size = better.shape
    operator, share = random.random((2, count, 1))
    heuristic = better + share * (better - worse)
    simple = np.where(np.arange(size) < share * size, better, worse)
    arithmetic = better + share * (worse - better)
    return np.where(operator < rates[0], heuristic, np.where(operator < rates[1], simple, arithmetic))


def genetic(
    costs: Costs,
    lower: Floats,
    upper: Floats,
    *,
    seed: int,
    population: int = 60,
    generations: int = 3000,
    islands: int = 1,
    crossover: str = "mixed",
    start: Floats | None = None,
    progress: Progress | None = None,
    watch: Watch | None = None,
) -> Optimum:
    """The float-coded genetic algorithm. `costs` takes a vector a row, and the bounds must be finite.

    Stated: a random first population, tournament selection, heuristic and simple crossover, uniform mutation of one
    gene, and elitism. Assumed: the operators' rates, arithmetic crossover, and that a child replaces one given
    individual, if it is fitter. That keeps the elite, and keeps the population diverse. Also assumed: so many
    `islands`, each a population, evolve apart for the first twelfth of the generations, and only the best goes on.

    `start` joins the first population. `watch` is given the best vector after each generation.
    """
    random = np.random.default_rng(seed)
    members = random.uniform(lower, upper, (islands * population, lower.size))
    if start is not None:
        members[0] = np.clip(start, lower, upper)
    member_costs = np.array(costs(members))
    history = [member_costs.min()]
    for generation in range(generations):
        if generation == generations // 12 + 1:
            kept = np.arange(population) + member_costs.argmin() // population * population
            members, member_costs = members[kept], member_costs[kept]
        everyone = np.arange(len(members))
        first, second = random.integers(population, size=(2, len(members))) + everyone // population * population
        mates = np.where(member_costs[first] < member_costs[second], first, second)
        fitter = member_costs[mates] < member_costs
        better, worse = members[np.where(fitter, mates, everyone)], members[np.where(fitter, everyone, mates)]
        children = _cross(better, worse, _CROSSOVER_RATES[crossover], random)
        mutants = np.flatnonzero(random.random(len(members)) < 0.2)
        genes = random.integers(lower.size, size=mutants.size)
        children[mutants, genes] = random.uniform(lower[genes], upper[genes])
        np.clip(children, lower, upper, out=children)
        child_costs = costs(children)
        improved = child_costs < member_costs
        members[improved], member_costs[improved] = children[improved], child_costs[improved]
        history.append(member_costs.min())
        if watch:
            watch(members[member_costs.argmin()].copy())
        if progress and generation % 50 == 0:
            progress(generation / generations)
    best = member_costs.argmin()
    return Optimum(members[best], float(member_costs[best]), np.array(history))


def anneal(
    costs: Costs,
    start: Floats,
    lower: Floats,
    upper: Floats,
    *,
    seed: int,
    iterations: int = 3000,
    trials: int = 40,
    temperature: float = 0.5,
    reach: tuple[float, float] = (0.5, 5e-4),
    sizes: Callable[[int], Floats] | None = None,
    progress: Progress | None = None,
    watch: Watch | None = None,
) -> Optimum:
    """Metropolis annealing. `costs` takes a vector a row, and the bounds must be finite.

    Stated: iteration q has the temperature T0 / ln(q + 1); a trial adds uniform random steps, whose greatest size
    shrinks by a constant factor; it is accepted with the probability exp(-increase / T). Assumed: there are `trials`
    at each temperature, each changes about three unknowns, and `reach` gives the first and the last step size as
    shares of the bounds' range. The default T0 suits a cost that is a sum of squared standard errors.

    `sizes` replaces `reach`: it gives the greatest step of each unknown at an iteration, which counts from 1. `watch`
    is given the best vector after each iteration.
    """
    random = np.random.default_rng(seed)
    x = best = np.clip(start, lower, upper)
    cost = lowest = float(costs(x[None])[0])
    history = [cost]
    for iteration, share in enumerate(np.geomspace(*reach, iterations), 1):
        bound, unit = (1.0, sizes(iteration)) if sizes else (share, upper - lower)
        steps = random.uniform(-bound, bound, (trials, x.size)) * unit
        chosen = random.random((trials, x.size)) < 2 / x.size
        chosen[np.arange(trials), random.integers(x.size, size=trials)] = True
        steps *= chosen
        allowances = random.exponential(temperature / np.log(iteration + 1), trials)
        # A rejected trial changes nothing, so all up to the first accepted one can be tried at once.
        while len(steps):
            candidates = np.minimum(np.maximum(x + steps, lower), upper)
            candidate_costs = costs(candidates)
            accepted = np.flatnonzero(candidate_costs < cost + allowances)
            if not accepted.size:
                break
            first = accepted[0]
            x, cost = candidates[first], float(candidate_costs[first])
            steps, allowances = steps[first + 1 :], allowances[first + 1 :]
            if cost < lowest:
                best, lowest = x, cost
        history.append(lowest)
        if watch:
            watch(best)
        if progress and iteration % 50 == 0:
            progress(iteration / iterations)
    return Optimum(best, lowest, np.array(history))
