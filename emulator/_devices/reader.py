"""The paper-tape reader. A frame is one byte: track 1 is bit 0, and the sprocket hole is not kept::

track   8 7 6 5 4 . 3 2 1
bit     7 6 5 4 3   2 1 0
"""

from emulator._stops import MachineStop, Stop
from tapes.common.checks import check_type


class TapeReader:
    def __init__(self) -> None:
        self._tape = b""
        self.frames_read = 0

    def thread(self, frames: bytes) -> None:
        """Put a tape in the reader."""
        check_type(frames, (bytes, bytearray, memoryview), "a tape", "bytes", "tapes.paper.encode punches a text")
        self._tape = bytes(frames)

    def read(self) -> bytes:
        """Run the tape through. It cannot be read again without being threaded again."""
        if not self._tape:
            raise MachineStop(Stop.READER_EMPTY, "thread a tape first")
        frames, self._tape = self._tape, b""
        self.frames_read += len(frames)
        return frames
