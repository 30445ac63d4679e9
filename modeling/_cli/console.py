"""What the commands share: exit codes, and the way that they print."""

import enum
import sys
from collections.abc import Sequence

from linform.backends._support.tables import Table


class Exit(enum.IntEnum):
    SUCCESS = 0
    ERROR = 1
    USAGE = 2
    INFEASIBLE = 3
    UNBOUNDED = 4
    LIMIT_WITH_POINT = 5
    LIMIT_WITHOUT_POINT = 6
    NUMERICAL_ERROR = 7
    INTERRUPTED = 130


MEANINGS = {
    Exit.SUCCESS: "success; for solve, an optimum",
    Exit.ERROR: "an error, such as a missing or broken file",
    Exit.USAGE: "a mistake in the arguments",
    Exit.INFEASIBLE: "the model is infeasible",
    Exit.UNBOUNDED: "the model is unbounded",
    Exit.LIMIT_WITH_POINT: "a limit stopped the solve, with a feasible point",
    Exit.LIMIT_WITHOUT_POINT: "a limit stopped the solve, with no feasible point",
    Exit.NUMERICAL_ERROR: "the solver gave no answer that passed the check",
    Exit.INTERRUPTED: "stopped by Ctrl-C; solve still reports its best point",
}


def printable(text: str) -> str:
    """The text on one line, without anything from a file or a path that a terminal would take for a command."""
    line = " ".join(text.split("\n"))
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in line)


def complain(kind: str, message: str) -> None:
    print(f"linform: {kind}: {printable(message)}", file=sys.stderr)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    header, *lines = [[printable(cell) for cell in row] for row in rows]
    print(Table(header, lines, left=range(len(header))).text())
