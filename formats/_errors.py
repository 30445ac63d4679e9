"""What can go wrong with a file."""

import errno
import os
from pathlib import Path

from linform.transforms._errors import InvalidValueError, LinformError, LinformWarning


class FileFormatError(InvalidValueError):
    """A file is broken, or holds more than a linear model. The message gives the file, the line and the cause.

    Attributes:
        path: The file.
        line: The number of the line; None if no one line is at fault.
        cause: What is wrong, in words.
    """

    def __init__(self, path: str, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path = path
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}" if self.line is None else f"{self.path}, line {self.line}: {self.cause}"


class FileFormatWarning(LinformWarning):
    """Readers differ on something in a file. The message gives the file, the line and the rule that was followed."""


class FileAccessError(LinformError, OSError):
    """The system could not read or write a file."""

    def __str__(self) -> str:
        return str(self.strerror)


class MissingFileError(FileAccessError, FileNotFoundError):
    """A file or its folder does not exist."""


class ForbiddenFileError(FileAccessError, PermissionError):
    """A file or its folder is protected."""


class FolderError(FileAccessError, IsADirectoryError):
    """A folder was given where a file is needed."""


def access_error(action: str, path: Path, error: OSError) -> FileAccessError:
    """The system's error as one of ours, naming the user's path rather than a temporary one."""
    missing = "check the path" if action == "read" else "create its folder first"
    kind, repair = {
        errno.ENOENT: (MissingFileError, f"; {missing}"),
        errno.EACCES: (ForbiddenFileError, "; check its permissions"),
        errno.EPERM: (ForbiddenFileError, "; check its permissions"),
        errno.EISDIR: (FolderError, "; name a file"),
    }.get(error.errno or 0, (FileAccessError, ""))
    return kind(error.errno, f"Cannot {action} {path}: {error.strerror or error}{repair}.", os.fspath(path))
