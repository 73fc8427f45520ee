"""The errors that every package raises. A message names the cause, the place and the way out."""


class Saik3Error(Exception):
    """Base of every error that saik3 raises on purpose."""


class InputError(Saik3Error, ValueError):
    """A file, an argument or a setting is wrong. The command exits with 2."""


class MethodError(Saik3Error, RuntimeError):
    """The input is sound, but the method cannot give a result from it. The command exits with 3."""


class WrongTypeError(InputError, TypeError):
    """An argument is of a type that a function does not take."""
