"""The bytes of a file, decompressed and within limits."""

import contextlib
import importlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from linform.formats._errors import FileFormatError, access_error

CHUNK = 1 << 20
# Past this size a compressed file is measured before any more is kept, so that a bomb cannot fill the memory.
TRUSTED_SIZE = 1 << 27
COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]": "bz2", rb"\xfd7zXZ": "lzma"}
DAMAGE: tuple[type[Exception], ...] = (EOFError, OSError, zlib.error)
# Some builds of Python lack this module.
with contextlib.suppress(ImportError):
    DAMAGE += (importlib.import_module("lzma").LZMAError,)


def load(path: Path, max_size: int, max_line_length: int) -> bytes:
    try:
        with path.open("rb") as file:
            head = file.peek(8)
            if head.startswith((b"PK\x03\x04", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")):
                raise FileFormatError(str(path), 1, "this is a zip, 7z or zstd archive; unpack the model first.")
            module = next((module for magic, module in COMPRESSED.items() if re.match(magic, head)), None)
            if module is None and os.fstat(file.fileno()).st_size > max_size:
                raise too_large(path, max_size)
            with importlib.import_module(module).open(file) if module else contextlib.nullcontext(file) as stream:
                kept = io.BytesIO()
                chunks = read_chunks(stream, path, max_size, max_line_length)
                for chunk in chunks:
                    kept.write(chunk)
                    if module and kept.tell() > TRUSTED_SIZE and file.seekable():
                        size = sum(map(len, chunks))
                        stream.seek(kept.tell())
                        while size > 0 and (chunk := stream.read(min(size, CHUNK))):
                            size -= kept.write(chunk)
                return kept.getvalue()
    except OSError as error:
        raise access_error("read", path, error) from None


def read_chunks(stream: Any, path: Path, max_size: int, max_line_length: int) -> Iterator[bytes]:
    size = 0
    line_length = 0
    while True:
        try:
            # No chunk is longer than a line may be, so only a line that crosses chunks can be too long.
            chunk = stream.read1(min(CHUNK, max_line_length))
        except DAMAGE as error:
            if getattr(error, "errno", None):
                raise
            state = "cut short" if isinstance(error, EOFError) else f"damaged ({error})"
            cause = f"the compressed data is {state}; copy or download the file again."
            raise FileFormatError(str(path), line_at(stream, size), cause) from None
        if not chunk:
            return
        if size + len(chunk) > max_size:
            raise too_large(path, max_size)
        breaks = [found for found in (chunk.find(b"\n"), chunk.find(b"\r")) if found >= 0]
        line_length += min(breaks, default=len(chunk))
        if line_length > max_line_length:
            cause = f"the line is longer than {max_line_length:,} bytes; if that is right, raise max_line_length."
            raise FileFormatError(str(path), line_at(stream, size), cause)
        if breaks:
            line_length = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        size += len(chunk)
        yield chunk


def line_at(stream: Any, position: int) -> int | None:
    """The number of the line that holds a position, found by reading the stream again, if it allows that."""
    feeds = returns = 0
    try:
        stream.seek(0)
        while position > 0 and (chunk := stream.read1(min(position, CHUNK))):
            position -= len(chunk)
            feeds += chunk.count(b"\n")
            returns += chunk.count(b"\r")
    except DAMAGE:
        return None
    return 1 + max(feeds, returns)


def too_large(path: Path, max_size: int) -> FileFormatError:
    cause = f"the text is larger than the limit of {max_size:,} bytes; if that size is right, raise max_size."
    return FileFormatError(str(path), None, cause)
