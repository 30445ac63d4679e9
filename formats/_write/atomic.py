"""A file that takes the place of the old one only once it is complete."""

import contextlib
import errno
import gzip
import importlib
import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from linform.formats._conventions import COMPRESSIONS
from linform.formats._errors import access_error


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Callable[[bytearray], None]]:
    """Yields a function that takes the file's blocks, and compresses them if the file's name says so."""
    try:
        with open_beside(path) as file, compressing(file, path) as stream:

            def sink(block: bytearray) -> None:
                # Coming through interpreted code lets Ctrl-C stop a compiled loop.
                stream.write(block)

            yield sink
    except OSError as error:
        raise access_error("write", path, error) from None


def check_writable(path: Path) -> None:
    """Raises now what a later write would most likely raise, and touches nothing."""
    folder = Path(os.path.realpath(path)).parent
    if path.is_dir():
        code = errno.EISDIR
    elif not folder.is_dir():
        code = errno.ENOENT
    elif not os.access(path if path.exists() else folder, os.W_OK):
        code = errno.EACCES
    else:
        return
    raise access_error("write", path, OSError(code, os.strerror(code)))


@contextlib.contextmanager
def open_beside(path: Path) -> Iterator[BinaryIO]:
    if path.exists() and not path.is_file():
        # A pipe or a device cannot be replaced, and a folder gives its own error.
        with path.open("wb") as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    if target.exists():
        # Renaming would get past a read-only file's protection.
        os.close(os.open(target, os.O_WRONLY))
    partial = target.with_name(f".linform-{uuid.uuid4().hex}.tmp")
    try:
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            yield file
        os.replace(partial, target)
    except BaseException:
        with contextlib.suppress(OSError):
            partial.unlink()
        raise


def compressing(file: BinaryIO, path: Path) -> Any:
    module = COMPRESSIONS.get(path.suffix.lower())
    if module == "gzip":
        # No name and no time in the header, so that equal models give equal files.
        return gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0)
    return importlib.import_module(module).open(file, "wb") if module else contextlib.nullcontext(file)
