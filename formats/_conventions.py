"""What the readers and the writers agree on: file names, keywords, and the comments that keep a round trip exact.

Other readers skip those comments and get an equivalent model.
"""

import os
from pathlib import Path

from linform.transforms._errors import InvalidTypeError, InvalidValueError

FORMATS = ("mps", "lp")
COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
MAX_SIZE = 2 << 30
# Some writers put a whole row on one line, however many terms it has.
MAX_LINE_LENGTH = 64 << 20
# A line of an LP file that we write ends after the term that passes this width.
LP_WIDTH = 80

# A bound of this size or more is infinite, as in CPLEX, HiGHS and SCIP.
INFINITE_BOUND = 1e20

HINT = "linform: "
# Followed by a suffix: a row with that suffix is the upper side of the row before it.
SPLIT_HINT = "upper sides of ranges end in "
# Followed by a row and the exact value of the side that its range misses by rounding.
EXACT_HINT = "exact side "
# Followed by a column that is fixed at 1 and in no row, and is no part of the model.
CONSTANT_HINT = "the objective's constant is the cost of "
# Followed by a column and the ends of its range, which holds zero or is empty, so that plain bounds state it.
SEMI_HINT = "semicontinuous "
FINITE_HINT = "large bounds are finite"

# The name of that column. Gurobi takes a column of this name for the constant, as our reader does by the comment.
CONSTANT_COLUMN = "Constant"

# The sections of an LP file under each of their spellings. A section that starts with "!" cannot be represented.
LP_SECTIONS = {
    spelling.strip(): section
    for section, spellings in {
        "minimize": "min, minimize, minimise, minimum",
        "maximize": "max, maximize, maximise, maximum",
        "rows": "subject to, such that, subjectto, suchthat, subject, such, st, s.t., st., s.t",
        "lazy": "lazy constraints, delayed rows, user cuts, model cuts",
        "bounds": "bounds, bound",
        "integers": "general, generals, gen, gens, integer, integers, int, ints",
        "binaries": "binary, binaries, bin, bins",
        "end": "end",
        "semis": "semi, semis, semicontinuous, semi continuous, s.c.",
        "semi-integers": "semi integer, semi integers, s.i.",
        "!partial integer columns": "partial integer, partial integers, p.i.",
        "sets": "sos, sos1, sos2",
        "definitions": "general constraints, general constraint, gencons, genconstrs",
        "!piecewise-linear terms": "pwl, pwlobj",
        "!several scenarios": "scenario",
    }.items()
    for spelling in spellings.split(",")
}


def as_path(path: object) -> Path:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InvalidTypeError(f"A model file is given by its path, as a str or a Path, not {type(path).__name__}.")
    text = os.fsdecode(path)
    if "\0" in text:
        raise InvalidValueError(f"The path {text!r} holds a null character; remove it.")
    return Path(text)


def format_of(path: Path, stated: str | None) -> str | None:
    """The format that the caller stated, or else the one that the file's name tells, if any."""
    if stated is not None:
        if not isinstance(stated, str) or stated.lower() not in FORMATS:
            raise InvalidValueError(f"Unknown file format {stated!r}; use 'mps' or 'lp'.")
        return stated.lower()
    name = path.stem if path.suffix.lower() in COMPRESSIONS else path.name
    return next((format for format in FORMATS if name.lower().endswith(f".{format}")), None)
