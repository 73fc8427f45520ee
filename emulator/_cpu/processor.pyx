"""The processor: the state that kernels work on, and its arithmetic as seen from Python."""

from libc.stdint cimport int32_t, uint8_t, uint32_t

import numpy as np

from emulator._cpu.arithmetic cimport (
    DRUM_EXCEEDED, Unit, add, div, exponential, ln, mul, root, sub, to_real, unpack,
)
from emulator._cpu.storage cimport PAGE_SHIFT, PAGE_WORDS, buffer_of, load, release_frame, store, transfer

from emulator._stops import MachineStop, Stop

WORDS_PER_PAGE = PAGE_WORDS


cdef class Real(float):
    """A float whose operators are the machine's. A plain number beside it is first rounded to a real."""

    cdef Processor processor

    cdef inline double operand(self, other) except? -1:
        return to_real(&self.processor.unit, other)

    def __add__(self, other):
        return self.processor.real_of(add(&self.processor.unit, self.operand(self), self.operand(other)))

    def __sub__(self, other):
        return self.processor.real_of(sub(&self.processor.unit, self.operand(self), self.operand(other)))

    def __mul__(self, other):
        return self.processor.real_of(mul(&self.processor.unit, self.operand(self), self.operand(other)))

    def __truediv__(self, other):
        return self.processor.real_of(div(&self.processor.unit, self.operand(self), self.operand(other)))

    def __radd__(self, other):
        return self + other

    def __rsub__(self, other):
        return self.processor.real(other) - self

    def __rmul__(self, other):
        return self * other

    def __rtruediv__(self, other):
        return self.processor.real(other) / self

    def __neg__(self):
        return self.processor.real_of(-self.operand(self))

    def __abs__(self):
        return -self if self < 0 else self

    def __reduce__(self):
        return float, (self.operand(self),)

    def within(self, low, high):
        return self.processor.real(min(max(self, low), high))

    def ln(self):
        return self.processor.real_of(ln(&self.processor.unit, self.operand(self)))

    def exp(self):
        return self.processor.real_of(exponential(&self.processor.unit, self.operand(self)))

    def sqrt(self):
        return self.processor.real_of(root(&self.processor.unit, self.operand(self)))


cdef class Processor:
    """Owns the words of core and drum, and counts what is done with them."""

    def __init__(self, Py_ssize_t core_words, Py_ssize_t drum_words, Py_ssize_t library_start, Py_ssize_t system_start):
        cdef Py_ssize_t pages = drum_words // PAGE_WORDS
        self.core = np.zeros(core_words, np.uint32)
        self.drum = np.zeros(drum_words, np.uint32)
        self._tables = np.full(pages, -1, np.int32), np.full(pages, -1, np.int32), np.zeros(pages, np.uint8)
        cdef uint32_t[::1] core = self.core, drum = self.drum
        cdef int32_t[::1] frame_of_page = self._tables[0], page_of_frame = self._tables[1]
        cdef uint8_t[::1] page_changed = self._tables[2]
        self.unit.core, self.unit.core_size = &core[0], core_words
        self.unit.drum, self.unit.drum_size = &drum[0], pages * PAGE_WORDS
        self.unit.library_start, self.unit.system_start = library_start, system_start
        self.unit.frame_of_page, self.unit.page_of_frame = &frame_of_page[0], &page_of_frame[0]
        self.unit.page_changed = &page_changed[0]
        self.unit.frames = 1
        self.place = "the main program"

    cpdef check(self):
        """Raise the stop that an operation recorded, if any."""
        cdef int reason = self.unit.stop
        if reason:
            self.unit.stop = 0
            advice = "; look for impossible values in the logs and the control data" if reason < DRUM_EXCEEDED else ""
            raise MachineStop(Stop(reason), f"in {self.place}{advice}")

    cdef object real_of(self, double x):
        if self.unit.stop:
            self.check()
        cdef Real real = Real(x)
        real.processor = self
        return real

    def real(self, double x):
        """The machine's real nearest to x."""
        return self.real_of(to_real(&self.unit, x))

    @property
    def counts(self):
        cdef Unit *u = &self.unit
        return {
            "additions": u.additions,
            "multiplications": u.multiplications,
            "divisions": u.divisions,
            "functions": u.functions,
            "references": u.references,
            "drum_transfers": u.drum_transfers,
            "drum_words": u.drum_words,
        }

    @property
    def frames_used(self):
        return self.unit.frames_used

    def set_buffers(self, Py_ssize_t address, Py_ssize_t frames):
        """Use this part of core for the pages of vectors."""
        if address < 0 or frames < 1 or address + frames * PAGE_WORDS > self.unit.core_size:
            raise MachineStop(Stop.CORE_EXCEEDED, "no room for the buffers of vectors")
        self.flush()
        self.unit.buffers, self.unit.frames = address, min(frames, self.unit.drum_size // PAGE_WORDS)

    def flush(self):
        """Write every changed page back to the drum, and empty the buffers."""
        for frame in range(self.unit.frames):
            release_frame(&self.unit, frame)
        self.unit.next_frame = 0

    def copy_to_core(self, Py_ssize_t core_address, Py_ssize_t drum_address, Py_ssize_t words):
        """One drum transfer, for words that no buffer holds."""
        if words < 0 or core_address < 0 or core_address + words > self.unit.core_size:
            raise MachineStop(Stop.CORE_EXCEEDED, f"{words} words at address {core_address:06o}")
        if drum_address < 0 or drum_address + words > self.unit.drum_size:
            raise MachineStop(Stop.DRUM_EXCEEDED, f"{words} words at address {drum_address:06o}")
        transfer(&self.unit, self.unit.core + core_address, self.unit.drum + drum_address, words)

    def write(self, Py_ssize_t vector, const double[::1] values):
        """Round numbers to reals and store them in the vector at this drum address."""
        cdef Py_ssize_t i
        for i in range(values.shape[0]):
            store(&self.unit, vector, i, to_real(&self.unit, values[i]))
        self.check()

    def read(self, Py_ssize_t vector, Py_ssize_t length):
        """A vector's numbers, as the program would fetch them."""
        result = np.empty(length)
        cdef double[::1] values = result
        cdef Py_ssize_t i
        for i in range(length):
            values[i] = load(&self.unit, vector, i)
        self.check()
        return result

    def peek(self, Py_ssize_t vector, Py_ssize_t length):
        """A vector's numbers, seen from outside the machine: no page moves and no time passes."""
        if vector < 0 or vector % 2 or vector + 2 * length > self.unit.drum_size:
            raise MachineStop(Stop.DRUM_EXCEEDED, f"{length} reals at address {vector:06o}")
        result = np.empty(length)
        cdef double[::1] values = result
        cdef Py_ssize_t i, address, frame
        for i in range(length):
            address = vector + 2 * i
            frame = self.unit.frame_of_page[address >> PAGE_SHIFT]
            values[i] = unpack(
                self.unit.drum + address if frame < 0 else buffer_of(&self.unit, frame) + address % PAGE_WORDS
            )
        return result
