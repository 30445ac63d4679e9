"""The command `linform`. Results go to standard output; warnings, progress and errors go to standard error.

Start with `arguments.py`, which declares the commands. Each has a file with its `run`; `listing.py` is `backends`.
"""

import io
import os
import re
import sys
import warnings
from collections.abc import Sequence

from linform._cli.arguments import build_parser
from linform._cli.console import Exit, complain
from linform.formats import FileFormatError
from linform.transforms._errors import LinformError, LinformWarning

# The readers' messages name the arguments of `read`, each of which is an option here.
ARGUMENT = re.compile(r"(?<=raise )max_(?:size|line_length)|(?:format|encoding)='[\w-]+'")


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal cannot show is no reason to fail.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", LinformWarning)
            warnings.showwarning = lambda message, *details, **more: complain("warning", str(message))
            options = build_parser().parse_args(arguments)
            code: Exit = options.run(options)
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        complain("error", "interrupted.")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain when it flushes the rest at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.ERROR
    except Exception as error:
        complain("error", describe(error))
        return Exit.ERROR


def describe(error: Exception) -> str:
    if isinstance(error, FileFormatError):
        return str(FileFormatError(error.path, error.line, ARGUMENT.sub(as_option, error.cause)))
    if isinstance(error, LinformError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory for this model."
    return f"unexpected {type(error).__name__}: {error}"


def as_option(argument: re.Match[str]) -> str:
    return "--" + argument[0].replace("_", "-").replace("=", " ").replace("'", "")
