"""The paper-tape punch. Frames are as in the reader."""

from tapes.common.checks import check_type


class TapePunch:
    def __init__(self) -> None:
        self.tapes: dict[str, bytes] = {}

    def punch(self, label: str, frames: bytes) -> None:
        """Punch a tape, which the operator tears off and labels."""
        check_type(frames, (bytes, bytearray, memoryview), "a tape", "bytes", "tapes.paper.encode punches a text")
        self.tapes[label] = bytes(frames)

    @property
    def frames_punched(self) -> int:
        return sum(map(len, self.tapes.values()))
