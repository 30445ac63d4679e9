"""A solution as JSON or as CSV."""

import csv
import io
import json
import math
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from linform._cli import conflicts
from linform._cli.source import row_names
from linform._results.conflict import Conflict
from linform.backends import Result, Status
from linform.formats import NamedForm
from linform.formats._write.atomic import replacing
from linform.transforms._errors import NoValueError

ENDINGS = (".json", ".csv")
# A spreadsheet runs a cell that starts with one of these. The apostrophe is here so that the escape can be undone.
FORMULA_STARTS = tuple("=+-@＝＋－＠'")


def facts_of(lp: NamedForm, result: Result) -> dict[str, Any]:
    """The single values of a solve. None stands for one that is absent or infinite, which JSON cannot state."""
    facts = {"model": lp.name, "status": str(result.status), "feasible": result.feasible}
    for name in ("objective", "bound", "gap"):
        # An unbounded model has a feasible point, but the objective there answers nothing.
        value = None if result.status is Status.unbounded else optional(result, name)
        facts[name] = None if value is None or math.isinf(value) else value + 0.0
    if lp._later:
        facts["objectives"] = None if facts["objective"] is None else list(result._objectives)
    return facts | {name: getattr(result, name) for name in ("iterations", "nodes", "seconds", "backend", "message")}


def optional(result: Result, name: str) -> Any:
    try:
        return getattr(result, name)
    except NoValueError:
        return None


def by_name(names: Sequence[str], result: Result, vector: str) -> dict[str, float] | None:
    values = optional(result, vector)
    return None if values is None else dict(zip(names, (values + 0.0).tolist(), strict=True))


def fraction_text(value: Fraction) -> str:
    """Python's own str refuses integers of more than 4300 digits."""
    from gmpy2 import mpq

    return str(mpq(value))


def as_json(content: dict[str, Any]) -> bytes:
    return json.dumps(content, indent=2, allow_nan=False).encode() + b"\n"


def solution_json(lp: NamedForm, result: Result, conflict: Conflict | None) -> bytes:
    rows = row_names(lp)
    vectors = {
        "variables": by_name(lp.column_names, result, "x"),
        "reduced_costs": by_name(lp.column_names, result, "reduced_costs"),
        "activities": by_name(rows, result, "activity"),
        "duals": by_name(rows, result, "duals"),
    }
    content = facts_of(lp, result) | vectors | {"conflict": conflict and conflicts.facts_of(conflict)}
    if result._exact and result.status is not Status.unbounded:
        values = dict(zip(lp.column_names, map(fraction_text, result.exact("x")), strict=True))
        content["exact"] = {"objective": fraction_text(result.exact()), "variables": values}
    return as_json(content)


def solution_csv(lp: NamedForm, result: Result) -> bytes:
    out = io.StringIO()
    plain, quoted = csv.writer(out), csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    plain.writerow(["name", "value"])
    for name, value in (by_name(lp.column_names, result, "x") or {}).items():
        cell = f"'{name}" if name.startswith(FORMULA_STARTS) else name
        # Where lists are separated by semicolons, a bare one would start a new cell.
        (quoted if ";" in cell else plain).writerow([cell, value])
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def content_for(path: Path, lp: NamedForm, result: Result, conflict: Conflict | None) -> bytes:
    return solution_json(lp, result, conflict) if path.suffix.lower() == ".json" else solution_csv(lp, result)


def save(path: Path, content: bytes) -> None:
    with replacing(path) as sink:
        sink(bytearray(content))
