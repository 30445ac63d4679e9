"""Every error and warning of linform.

Each error is a `LinformError` and also the built-in type that a Python user would catch. Each warning is a
`LinformWarning`.
"""

from linform._algebra.layouts.layout import AxisError
from linform._algebra.messages import DivisionByZeroError
from linform.formats._errors import (
    FileAccessError,
    FileFormatError,
    FileFormatWarning,
    FolderError,
    ForbiddenFileError,
    MissingFileError,
)
from linform.transforms._errors import (
    BackendError,
    ImmutableError,
    InvalidIndexError,
    InvalidTypeError,
    InvalidValueError,
    LinformError,
    LinformWarning,
    MissingBoundError,
    MissingPackageError,
    NoValueError,
    UnknownNameError,
)

__all__ = [
    "AxisError",
    "BackendError",
    "DivisionByZeroError",
    "FileAccessError",
    "FileFormatError",
    "FileFormatWarning",
    "FolderError",
    "ForbiddenFileError",
    "ImmutableError",
    "InvalidIndexError",
    "InvalidTypeError",
    "InvalidValueError",
    "LinformError",
    "LinformWarning",
    "MissingBoundError",
    "MissingFileError",
    "MissingPackageError",
    "NoValueError",
    "UnknownNameError",
]
