"""The console: a typewriter (the paper's "monitor"), and a row of keys that a program can test.

Keys 15 to 20 appear in the paper. That there are 24, one for each bit of a word, is assumed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from tapes import InputError

KEYS = range(24)

Operator = Callable[[str, set[int]], None]
"""Called at a WAIT with the message and the keys that are down, which it may change. Returning restarts the machine."""


class Console:
    def __init__(self, keys: Iterable[int] = (), operator: Operator | None = None) -> None:
        self.keys = set(keys)
        if unknown := self.keys - set(KEYS):
            raise InputError(f"the console has keys {KEYS[0]} to {KEYS[-1]}, and no key {unknown.pop()}")
        self.lines: list[str] = []
        self._operator = operator

    def __getstate__(self) -> dict[str, object]:
        """A copy of the machine has no operator, who is the caller's function and may not pickle."""
        return vars(self) | {"_operator": None}

    def key(self, number: int) -> bool:
        """Whether this key is down."""
        return number in self.keys

    def type(self, line: str) -> None:
        """Type a line on the monitor."""
        self.lines.append(line)

    def wait(self, message: str) -> None:
        """Type a message and halt until the operator restarts the machine. With no operator it runs on."""
        self.type(message)
        self.type("WAIT")
        if self._operator:
            self._operator(message, self.keys)

    @property
    def characters_typed(self) -> int:
        return sum(len(line) + 1 for line in self.lines)
