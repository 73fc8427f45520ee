"""One published figure beside ours, and how it is judged."""

from __future__ import annotations

from dataclasses import dataclass

AGREES, DIFFERS, NOT_REPRODUCIBLE = STATUSES = "agrees", "differs", "not reproducible"
RESULT, RECOVERY, ARITHMETIC, CLAIM = "result", "recovery", "arithmetic", "claim"
KINDS = {
    RESULT: "the paper prints an outcome of its method, and we recompute it",
    RECOVERY: "we get back a truth that we fed in",
    ARITHMETIC: "sums and counts on printed inputs",
    CLAIM: "no printed number, or a constant of ours read back",
}
_WEAK_ABOVE = 0.1
_DRIFT = 0.05


@dataclass(frozen=True)
class Figure:
    """A number of a paper, and ours.

    Attributes:
        basis: The rule that gave the tolerance.
        reason: Why the figure is known to differ, or cannot be reproduced.
        pinned: Our value of a figure that is known to differ, as it was when the reason was written.
        caveat: Why agreement would prove little, although the tolerance is narrow.
        scale: What the tolerance is narrow or wide against, if that is not the published value.
    """

    source: str
    kind: str
    place: str
    quantity: str
    published: float | None
    computed: float | None
    tolerance: float | None
    basis: str = ""
    reason: str = ""
    pinned: float | None = None
    caveat: str = ""
    scale: float | None = None

    @property
    def status(self) -> str:
        if self.published is None or self.computed is None or self.tolerance is None:
            return NOT_REPRODUCIBLE
        return AGREES if abs(self.computed - self.published) <= self.tolerance else DIFFERS

    @property
    def weakness(self) -> str:
        """Why its agreement proves little. It is empty for a sharp test, and for a figure that does not agree."""
        if self.status != AGREES:
            return ""
        size = self.scale or abs(self.published or 0)
        wide = size > 0 and (self.tolerance or 0) > _WEAK_ABOVE * size
        return self.caveat or "the tolerance is over a tenth of the published value" * wide

    @property
    def fails(self) -> bool:
        """Whether it differs for no known reason, or a known difference has changed by over a twentieth."""
        if self.published is None or self.computed is None or self.tolerance is None:
            return not self.reason
        if self.status == AGREES:
            return False
        if self.pinned is None:
            return True
        return not abs(self.computed - self.pinned) <= _DRIFT * abs(self.pinned - self.published)


def count(source: str, kind: str, place: str, quantity: str, published: float, computed: float) -> Figure:
    """A figure that must hold exactly.

    >>> [count("a paper", ARITHMETIC, "table 1", "4 to the 4th", 256, ours).status for ours in (4**4, 255)]
    ['agrees', 'differs']
    """
    return Figure(source, kind, place, quantity, float(published), float(computed), 0.0, "exact")


def identity(source: str, place: str, quantity: str, published: float, computed: float) -> Figure:
    """An equation, evaluated as the paper prints it, against the product's form of it."""
    return Figure(source, CLAIM, place, quantity, float(published), float(computed), 1e-9, "rounding of arithmetic")


def not_reproducible(
    source: str, kind: str, place: str, quantity: str, reason: str, published: float | None = None
) -> Figure:
    return Figure(source, kind, place, quantity, published, None, None, reason=reason)
