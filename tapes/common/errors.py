"""The errors that every package raises. A message names the cause, the place and the way out."""


class Saik3Error(Exception):
    """Base of every error that saik3 raises on purpose. Its message names the cause, the place and the way out.

    Examples
    --------
    >>> from tapes import Well
    >>> try:
    ...     Well([2.0, 1.0], [])
    ... except Saik3Error as error:
    ...     print(error)
    depths must be finite and strictly ascending; sort them and drop the repeated ones
    """


class InputError(Saik3Error, ValueError):
    """A file, an argument or a setting is wrong. The command exits with 2.

    It is also a ``ValueError``, and for an argument of the wrong type a ``TypeError`` too.

    Examples
    --------
    >>> from tapes import Curve, Well
    >>> Well([1.0, 2.0], [Curve("GR", [40, 55])])["SP"]
    Traceback (most recent call last):
    tapes.common.errors.InputError: the well has no curve SP; it has GR
    """


class MethodError(Saik3Error, RuntimeError):
    """The input is sound, but the method cannot give a result from it. The command exits with 3.

    It is also a ``RuntimeError``. A stop of the emulated machine is one.

    Examples
    --------
    >>> from emulator import Machine
    >>> try:
    ...     Machine().reader.read()
    ... except MethodError as error:
    ...     print(error)
    machine stop READER EMPTY: thread a tape first
    """


class WrongTypeError(InputError, TypeError):
    """An argument is of a type that a function does not take."""
