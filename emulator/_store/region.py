"""A named stretch of a store, as the memory map shows it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Region:
    name: str
    address: int
    words: int

    @property
    def end(self) -> int:
        """The first address after it."""
        return self.address + self.words
