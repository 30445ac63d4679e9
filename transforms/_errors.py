"""The errors and warnings of every layer. Each error is also the built-in type that a Python user would catch."""

import sys
import warnings


class LinformError(Exception):
    """The base of every error that linform raises. The message names the object, the rule and the repair."""


class LinformWarning(UserWarning):
    """The base of every warning that linform gives."""


class InvalidValueError(LinformError, ValueError):
    """An argument has the right type and a value that cannot be used."""


class MissingBoundError(InvalidValueError):
    """A big-M is needed, and neither the bounds nor the constraints give one."""


class InvalidTypeError(LinformError, TypeError):
    """An argument or an operation makes no sense in a linear model."""


class InvalidIndexError(LinformError, IndexError):
    """A position lies outside an array."""


class UnknownNameError(LinformError, KeyError, ValueError):
    """A name or a label is not among those that exist."""

    # KeyError would print the message in quotes.
    __str__ = Exception.__str__


class ImmutableError(LinformError, AttributeError):
    """An attribute of an immutable object was assigned to."""


class NoValueError(LinformError, ValueError, RuntimeError):
    """A result was asked for a value that it does not have."""


class MissingPackageError(LinformError, ImportError):
    """An optional package was asked for, and is not installed."""


class BackendError(LinformError, RuntimeError):
    """A solver is missing, crashed, broke its contract, or has no licence for the solve."""

    # The user must hear of a licence that fails, so no other attempt, and no other solver, answers in its place.
    _of_licence = False


def users_stack_level() -> int:
    """The `stacklevel` that puts a warning on the user's line. Python 3.11 lacks `skip_file_prefixes`."""
    level = 1
    while sys._getframe(level).f_globals.get("__name__", "").startswith("linform."):
        level += 1
    return level


def warn(message: str) -> None:
    """Gives a LinformWarning on the user's line."""
    warnings.warn(message, LinformWarning, stacklevel=users_stack_level())
