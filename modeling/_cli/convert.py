"""`linform convert`."""

import argparse
import os

from linform._cli import results
from linform._cli.console import Exit, complain
from linform._cli.source import read_source
from linform._display.printing import counted
from linform.formats._conventions import format_of
from linform.formats._write.atomic import check_writable
from linform.transforms._errors import InvalidValueError


def run(options: argparse.Namespace) -> Exit:
    if options.names is not None:
        if os.path.realpath(options.names) in map(os.path.realpath, (options.source, options.target)):
            raise InvalidValueError(f"--names would overwrite the model in {options.names}; choose another file.")
        check_writable(options.names)
    lp = read_source(options)
    escaped = lp.write(options.target, portable=options.portable)
    if options.names is not None:
        results.save(options.names, results.as_json(escaped))
    elif escaped:
        name, spelling = next(iter(escaped.items()))
        count = counted(len(escaped), "name")
        complain("warning", f"{count} had to be escaped, such as {name!r} to {spelling!r}; --names saves the map.")
    if options.portable and lp.maximize and format_of(options.target, None) == "mps":
        complain("warning", "portable MPS can only minimise, so the objective is negated.")
    return Exit.SUCCESS
