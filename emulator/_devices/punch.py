"""The paper-tape punch. Frames are as in the reader."""


class TapePunch:
    def __init__(self) -> None:
        self.tapes: dict[str, bytes] = {}

    def punch(self, label: str, frames: bytes) -> None:
        """Punch a tape, which the operator tears off and labels."""
        self.tapes[label] = frames

    @property
    def frames_punched(self) -> int:
        return sum(map(len, self.tapes.values()))
