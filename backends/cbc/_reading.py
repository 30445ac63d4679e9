"""Reads what CBC left: the status in a text file, full-precision values in a binary one, the rest in its log."""

import math
import re
import struct
from pathlib import Path

import numpy as np

from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Answer, Settings, Status
from linform.backends.cbc._parameters import AT_SIDE, EIGHT_DIGITS, NO_BOUND, SIX_DIGITS, THREE_DECIMALS
from linform.backends.cbc._program import Run
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats

STATUS_FILE, VALUES_FILE, BASIS_FILE = "status.txt", "values.bin", "basis.txt"
# In MPS's format for a basis, XL and XU make a column basic, and put a row at its lower or upper side. UL puts a column
# at its upper bound. Any other column is at its lower bound, and any other row is basic.
BASIS_RECORD = re.compile(r"^ (X[LU]|UL) +x(\d+)(?: +r(\d+))?", re.M)
# The numbers of rows and of columns, and the objective. Activities, duals, values and reduced costs follow.
HEADER = struct.Struct("=iid")
STOPS = {Status.time_limit: "reached the time limit", Status.interrupted: "was interrupted"}
NUMBER = r"(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"


def version(run: Run) -> str:
    found = re.search(r"^Version: *(\S+)", run.log, re.M)
    return f"CBC {found[1]}" if found else "CBC"


def _last(pattern: str, log: str) -> float | None:
    found = re.findall(pattern.replace("#", NUMBER), log, re.M)
    return float(found[-1]) if found else None


def _values(path: Path, lp: General) -> tuple[Floats, Floats | None] | None:
    """The point and the duals, or None if the file is not a whole one for this problem."""
    data = path.read_bytes()
    if len(data) < HEADER.size:
        return None
    # Some builds drop rows of a MIP, so the file's own count says where the columns begin.
    rows, columns, _ = HEADER.unpack_from(data)
    if rows < 0 or columns != len(lp.c) or len(data) != HEADER.size + 16 * (rows + columns):
        return None
    numbers = np.frombuffer(data, np.float64, offset=HEADER.size)
    return numbers[2 * rows : 2 * rows + columns], numbers[rows : 2 * rows] if rows == len(lp.row_lb) else None


def _basis(path: Path, lp: General, x: Floats | None) -> tuple[Codes, Codes] | None:
    """The codes of the columns and of the rows, if the file holds a whole basis, and one that gives the point."""
    text = path.read_text(errors="replace")
    columns, rows = len(lp.c), len(lp.row_lb)
    codes = np.repeat(np.array([AT_LOWER, BASIC], np.int8), [columns, rows])
    for kind, column, row in BASIS_RECORD.findall(text):
        if int(column) >= columns or int(row or -1) >= rows:
            return None
        codes[int(column)] = AT_UPPER if kind == "UL" else BASIC
        if row:
            codes[columns + int(row)] = AT_UPPER if kind == "XU" else AT_LOWER
    basic = codes == BASIC
    if "ENDATA" not in text or np.count_nonzero(basic) != rows:
        return None
    lower, upper = np.concatenate([lp.lb, lp.row_lb]), np.concatenate([lp.ub, lp.row_ub])
    codes[~basic & np.isinf(lower)] = AT_UPPER
    codes[~basic & np.isinf(upper)] = AT_LOWER
    codes[~basic & np.isinf(lower) & np.isinf(upper)] = AT_ZERO
    if x is not None:
        sides = np.select([codes == AT_LOWER, codes == AT_UPPER], [lower, upper])[~basic]
        if not np.allclose(np.concatenate([x, lp.A @ x])[~basic], sides, rtol=AT_SIDE, atol=AT_SIDE):
            return None
    return codes[:columns], codes[columns:]


def _status(line: str, run: Run, settings: Settings, integer: bool, seconds: float) -> Status:
    if line.startswith("Optimal"):
        return Status.optimal
    # A run that was cut short can call a feasible problem infeasible.
    if reason := run.stopped or settings.stop():
        return reason
    if run.seconds >= seconds and not line.startswith("Stopped on ctrl"):
        return Status.time_limit
    if line.startswith(("Infeasible", "Integer infeasible")):
        return Status.infeasible
    if line.startswith("Unbounded"):
        return Status.unbounded
    if line.startswith("Stopped on time"):
        return Status.time_limit
    if line.startswith("Stopped on ctrl") or "ctrl-c" in run.log:
        return Status.interrupted
    if line.startswith("Stopped on iterations"):
        if integer:
            return Status.node_limit
        # An LP that runs out of time is described in the same words.
        limited = any(key.lower() == "maxiterations" for key in settings.options)
        return Status.iteration_limit if limited or math.isinf(seconds) else Status.time_limit
    return Status.numerical_error


def _bound(log: str) -> float | None:
    """The best of the bounds in the log, each lowered by what printing may have added to it."""
    bounds = []
    if (printed := _last(r"^Lower bound: *#", log)) is not None:
        has_decimals = re.search(r"^Lower bound: *-?\d+\.\d{3}$", log, re.M)
        bounds.append(printed - max(THREE_DECIMALS, 0.0 if has_decimals else SIX_DIGITS * abs(printed)))
    if (printed := _last(r"^Cbc0005I.*best possible #", log)) is not None and bounds:
        # The same message also ends each small search inside a heuristic, so it counts only as more digits.
        if abs(printed - bounds[0]) <= 2 * THREE_DECIMALS:
            bounds.append(printed - EIGHT_DIGITS * abs(printed))
    bound = max(bounds, default=None)
    return bound if bound is not None and abs(bound) < NO_BOUND else None


def read_answer(
    folder: Path, lp: General, run: Run, settings: Settings, integer: bool, seconds: float
) -> Answer | None:
    """The answer in the folder, or None if CBC left no whole one. `seconds` is the time limit that it was given."""
    try:
        with (folder / STATUS_FILE).open(errors="replace") as text:
            line = text.readline(1000).partition(" - objective value")[0].strip()
        values = _values(folder / VALUES_FILE, lp)
    except OSError:
        return None
    if values is None or not line:
        return None
    status = _status(line, run, settings, integer, seconds)
    iterations = _last(r"^Total iterations: *#", run.log) if integer else _last(r" - # iterations", run.log)
    nodes = _last(r"^Enumerated nodes: *#", run.log)
    answer = Answer(status=status, iterations=int(iterations or 0), nodes=int(nodes or 0))
    if status in STOPS:
        # CBC's own words for these speak of iterations, or even of infeasibility.
        answer.message = f"{version(run)} {STOPS[status]}."
    elif status is not Status.optimal:
        answer.message = f"{version(run)} reports: {line.lower()}."
    if line.startswith(("Optimal", "Stopped")) and "no integer solution" not in line:
        answer.x = values[0]
    if not integer:
        answer.duals = values[1] if status is Status.optimal else None
        if basis := _basis(folder / BASIS_FILE, lp, answer.x if status is Status.optimal else None):
            answer.column_basis, answer.row_basis = basis
    elif status is not Status.optimal:
        answer.bound = _bound(run.log) if line.startswith("Stopped") else None
    elif "within gap" in line or "Exiting as integer gap" in run.log:
        objective = float(lp.c @ values[0]) + lp.offset
        promised = objective - settings.gap * abs(objective)
        printed = _bound(run.log)
        own_gap = any(key.lower() == "allowablegap" for key in settings.options)
        answer.bound = promised if printed is None else printed if own_gap else max(printed, promised)
    return answer
