"""Progress through a run that has stages."""

from __future__ import annotations

from algol_ports.inversion._solve.optimisers import Progress


def stage(progress: Progress | None, start: float, end: float) -> Progress | None:
    """Reports the share done of a stage as a share of the whole. A stage that begins again does not go back.

    >>> seen = []
    >>> half = stage(seen.append, 0.5, 1.0)
    >>> half(0.5), half(0.2), seen
    (None, None, [0.5, 0.75, 0.75])
    """
    if progress is None:
        return None
    reached = start

    def report(share: float) -> None:
        nonlocal reached
        reached = max(reached, start + share * (end - start))
        progress(reached)

    report(0.0)
    return report
