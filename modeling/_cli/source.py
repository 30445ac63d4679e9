"""The file that a command works on."""

import argparse

from linform import formats
from linform.formats._write.writing import complete


def read_source(options: argparse.Namespace) -> formats.NamedForm:
    return formats.read(
        options.source,
        format=options.format,
        encoding=options.encoding,
        max_size=options.max_size,
        max_line_length=options.max_line_length,
    )


def row_names(lp: formats.NamedForm) -> list[str]:
    """The rows' names; those that the file leaves unnamed are called as `convert` calls them."""
    return complete(lp.row_names, len(lp.row_names), "row", "r")
