"""The processor: the state that kernels work on, and its arithmetic as seen from Python."""

from libc.math cimport fabs, floor
from libc.stdint cimport int32_t, uint8_t, uint32_t

import operator

import numpy as np

from emulator._cpu.arithmetic cimport (
    DRUM_EXCEEDED, Unit, add, div, exponential, ln, mul, root, sub, to_real, unpack,
)
from emulator._cpu.storage cimport (
    PAGE_SHIFT, PAGE_WORDS, buffer_of, cell, load, release_frame, set_cell, store, transfer,
)

from emulator._stops import MachineStop, Stop
from tapes.common.errors import WrongTypeError

WORDS_PER_PAGE = PAGE_WORDS
cdef int MOST_FACTORS = 1024  # of a power by repeated multiplication
# NumPy's functions that are arithmetic, and so must be the machine's when a real takes part.
_OPERATIONS = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.true_divide: operator.truediv,
    np.floor_divide: operator.floordiv,
    np.remainder: operator.mod,
    np.divmod: divmod,
    np.power: operator.pow,
    np.negative: operator.neg,
    np.positive: operator.pos,
    np.absolute: abs,
    np.log: operator.methodcaller("ln"),
    np.exp: operator.methodcaller("exp"),
    np.sqrt: operator.methodcaller("sqrt"),
}
_NO_ARRAYS = "the machine computes with one real at a time; loop over the array, or leave the machine with float(x)"
_NO_MACHINE = "a real belongs to a machine; make one with Machine().real(x)"


cdef class Real(float):
    """A number of the ODRA-1204: a ``float`` whose operators round, count and stop as the machine does.

    `Machine.real` makes one, and a `Vector` holds them. A plain number beside a real is first rounded to a real, and
    the result is a real. Each of ``+ - * /`` is the exact result, rounded once to 37 bits. As in ALGOL 60,
    ``x ** n`` multiplies n factors if n is an ``int``, and ``x ** y`` is exp(y · ln x) otherwise. ``a // b`` is
    entier(a / b), and ``a % b`` is a - entier(a / b) · b. Comparisons are exact, and take no time.

    ``float(x)``, ``int(x)``, the module ``math`` and a pickle leave the machine. Use the methods `ln`, `exp` and
    `sqrt` to stay in it. Arithmetic with an array is refused.

    Examples
    --------
    >>> from emulator import Machine
    >>> machine = Machine()
    >>> third = machine.real(1) / 3
    >>> print(f"{third:.15f}", type(third**2).__name__)
    0.333333333332121 Real
    >>> machine.counts["divisions"], machine.counts["multiplications"]
    (1, 1)
    """

    cdef Processor processor

    def __init__(self, *arguments):
        raise WrongTypeError(_NO_MACHINE)

    cdef inline double operand(self, other) except? -1:
        if self.processor is None:
            raise WrongTypeError(_NO_MACHINE)
        if not isinstance(other, (float, int)) and np.ndim(other):
            raise WrongTypeError(_NO_ARRAYS)
        return to_real(&self.processor.unit, other)

    cdef inline Real beside(self, other):
        """A plain number as a real of the same machine."""
        cdef double x = self.operand(other)
        return self.processor.real_of(x)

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
        return self.beside(other) - self

    def __rmul__(self, other):
        return self * other

    def __rtruediv__(self, other):
        return self.beside(other) / self

    def __floordiv__(self, other):
        return self.beside(floor(self / other))

    def __mod__(self, other):
        return divmod(self, other)[1]

    def __divmod__(self, other):
        whole = self // other
        return whole, self - whole * other

    def __pow__(self, exponent, modulus):
        if modulus is not None:
            raise WrongTypeError("a power of a real takes no modulus")
        if self == 0 and exponent > 0:
            return self
        if not isinstance(exponent, (int, np.integer)) or self == 0:
            return (self.ln() * exponent).exp()
        if abs(exponent) > MOST_FACTORS:
            return (abs(self).ln() * exponent).exp() * (-1 if self < 0 and exponent % 2 else 1)
        product = self if exponent else self.beside(1)
        for _ in range(abs(exponent) - 1):
            product = product * self
        return 1 / product if exponent < 0 else product

    def __rfloordiv__(self, other):
        return self.beside(other) // self

    def __rmod__(self, other):
        return self.beside(other) % self

    def __rdivmod__(self, other):
        return divmod(self.beside(other), self)

    def __rpow__(self, other, modulus):
        return pow(self.beside(other), self, modulus)

    def __neg__(self):
        return self.beside(-self.operand(self))

    def __pos__(self):
        return self

    def __abs__(self):
        return self.beside(fabs(self.operand(self)))

    def __round__(self, digits=None):
        return round(self.operand(self)) if digits is None else self.beside(round(self.operand(self), digits))

    def __array_ufunc__(self, function, method, *inputs, **options):
        """NumPy asks this when one of its numbers or functions meets a real."""
        if function not in _OPERATIONS or method != "__call__":
            plain = [float(own) if isinstance(own, Real) else own for own in inputs]
            return getattr(function, method)(*plain, **options)
        if options:
            raise WrongTypeError(_NO_ARRAYS)
        first, *rest = inputs
        return _OPERATIONS[function](self.beside(first), *rest)

    def __copy__(self):
        return self

    def __reduce__(self):
        return float, (self.operand(self),)

    def within(self, low, high):
        """The nearest real from `low` to `high`."""
        return self.beside(min(max(self, low), high))

    def ln(self):
        """The natural logarithm."""
        return self.processor.real_of(ln(&self.processor.unit, self.operand(self)))

    def exp(self):
        """The exponential."""
        return self.processor.real_of(exponential(&self.processor.unit, self.operand(self)))

    def sqrt(self):
        """The square root."""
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

    def __reduce__(self):
        cdef Unit *u = &self.unit
        sizes = u.core_size, self.drum.size, u.library_start, u.system_start
        buffers = u.buffers, u.frames, u.frames_used, u.next_frame
        return Processor, sizes, ((self.core, self.drum, *self._tables), tuple(self.counts.values()), buffers)

    def __setstate__(self, state):
        cdef Unit *u = &self.unit
        arrays, counts, buffers = state
        for own, saved in zip((self.core, self.drum, *self._tables), arrays):
            own[:] = saved
        u.additions, u.multiplications, u.divisions, u.functions, u.references, u.drum_transfers, u.drum_words = counts
        u.buffers, u.frames, u.frames_used, u.next_frame = buffers

    cpdef check(self):
        """Raise the stop that an operation recorded, if any."""
        cdef int reason = self.unit.stop
        if reason:
            self.unit.stop = 0
            advice = "; look for impossible values in the input" if reason < DRUM_EXCEEDED else ""
            raise MachineStop(Stop(reason), f"in {self.place}{advice}")

    cdef object real_of(self, double x):
        if self.unit.stop:
            self.check()
        cdef Real real = Real.__new__(Real, x)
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
        self.unit.frames_used = min(self.unit.frames_used, self.unit.frames)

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

    def fetch(self, Py_ssize_t address, bint on_drum):
        """The real at an address of the drum or of core."""
        if on_drum:
            return self.real_of(load(&self.unit, address, 0))
        if not 0 <= address < self.unit.core_size - 1:
            raise MachineStop(Stop.CORE_EXCEEDED, f"a real at address {address:06o}")
        return self.real_of(cell(&self.unit, address, 0))

    def put(self, Py_ssize_t address, bint on_drum, double x):
        """Round a number to a real, and store it at an address of the drum or of core."""
        x = to_real(&self.unit, x)
        self.check()
        if on_drum:
            store(&self.unit, address, 0, x)
        elif 0 <= address < self.unit.core_size - 1:
            set_cell(&self.unit, address, 0, x)
        else:
            raise MachineStop(Stop.CORE_EXCEEDED, f"a real at address {address:06o}")
        self.check()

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
