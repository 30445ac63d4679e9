"""A file as people save it, turned into the one kind of text that the scanners take.

That text is UTF-8, its lines end with a line feed, the last one too, and its only control characters are blanks.
"""

import codecs
import re

from linform.formats._errors import FileFormatError
from linform.transforms._errors import InvalidValueError

# The mark of UTF-32 starts with the mark of UTF-16, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# What word processors and web pages put in place of ASCII.
TYPOGRAPHY = {"−": "-", "≤": "<=", "≥": ">=", "\ufeff": "", "\u200b": "", "\u2028": "\n", "\u2029": "\n"}
TYPOGRAPHY |= dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
TYPOGRAPHIC = re.compile(f"[{''.join(TYPOGRAPHY)}]")
TEXT_BYTES = bytes([*range(9, 14), *range(32, 256)])
# Windows-1252, with Latin-1 for the five bytes that it leaves undefined.
WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def decode(data: bytes, path: str, encoding: str | None) -> tuple[bytes, bool]:
    """The clean text, and whether its encoding had to be guessed."""
    encoding = encoding or marked_encoding(data)
    guessed = False
    if encoding or not data.isascii():
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeError as error:
            if encoding:
                line = data[: getattr(error, "start", 0)].count(b"\n") + 1
                cause = f"the text is cut short or is not {encoding}; give its encoding, as in encoding='cp1252'."
                raise FileFormatError(path, line, cause) from None
            text, guessed = decode_code_page(data)
        data = TYPOGRAPHIC.sub(lambda found: TYPOGRAPHY[found[0]], text).encode(errors="replace")
    if b"\r" in data:
        data = re.sub(rb"\r\r\n", b"\n", data).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if controls := data.translate(None, TEXT_BYTES):
        # DOS ends a file with Ctrl-Z, and some transfers pad it with zeros.
        data = data.rstrip(b"\x1a\0\n")
        if (position := data.find(controls[:1])) >= 0:
            cause = f"found the byte 0x{controls[0]:02x}, so this is not a text file; save the model as MPS or LP text."
            raise FileFormatError(path, data.count(b"\n", 0, position) + 1, cause)
    return data if data.endswith(b"\n") else data + b"\n", guessed


def check_encoding(encoding: str) -> None:
    try:
        b" ".decode(encoding, "ignore")
    except (LookupError, TypeError, ValueError):
        raise InvalidValueError(f"Unknown encoding {encoding!r}; use a name such as 'utf-8' or 'cp1252'.") from None


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark tells, or the zero bytes among the first characters, which are ASCII."""
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    zeros = "".join("0" if byte == 0 else "x" for byte in data[:4])
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def decode_code_page(data: bytes) -> tuple[str, bool]:
    """Text that is not UTF-8. CPLEX declares its encoding in a comment."""
    if declared := re.search(rb"(?m)^[\\*] ?ENCODING=([\w-]+)", data[:1000]):
        try:
            return data.decode(declared[1].decode()), False
        except (LookupError, UnicodeError):
            pass
    return data.decode("latin-1").translate(WESTERN), True
