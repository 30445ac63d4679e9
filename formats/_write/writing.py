"""The body of `write`."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from linform.formats._conventions import as_path, format_of
from linform.formats._errors import FileFormatWarning
from linform.formats._named import NamedForm
from linform.formats._write.atomic import replacing
from linform.formats._write.escaping import escape, respell_sets, spelling_for
from linform.formats._write.layout import Layout
from linform.formats._write.lp import print_lp
from linform.formats._write.mps import print_mps
from linform.formats._write.objectives import state_ranking
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._discrete.structure import stated
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._forms import Form
from linform.transforms._inputs import flag
from linform.transforms._names import filled_in
from linform.transforms._objectives import Objective

VECTORS = ("c", "row_lb", "row_ub", "lb", "ub", "integer")


def write_form(
    form: Form,
    path: object,
    name: str | None,
    column_names: Iterable[str | None] | None,
    row_names: Iterable[str | None] | None,
    portable: bool,
    format: str | None,
    later: Sequence[Objective] = (),
) -> dict[str, str]:
    """`later` holds the objectives after the form's own."""
    target = as_path(path)
    format = format_of(target, format)
    if format is None:
        raise InvalidValueError(
            f"Cannot tell which format to write from the name {target.name!r}; "
            "end it in .mps or .lp, with .gz after that to compress it."
        )
    if not isinstance(form, Form):
        raise InvalidTypeError(
            f"write takes an LP.General, LP.Standard or LP.Inequality, not {type(form).__name__}; "
            "a model has its own method, model.write(path)."
        )
    if isinstance(form, NamedForm):
        name = form.name if name is None else name
        column_names = form.column_names if column_names is None else column_names
        row_names = form.row_names if row_names is None else row_names
        later = later or form._later
    lp = form._general()
    row_count, column_count = lp.A.shape
    columns = complete(column_names, column_count, "column", "x")
    rows = complete(row_names, row_count, "row", "r")
    if flag("portable", portable):
        if later:
            raise InvalidValueError(
                "A portable file has one objective, and this model has several. Write it without portable=True, for "
                "Gurobi, CPLEX or Xpress."
            )
        if lp._discrete is not None:
            lp = lower_discrete(lp)
            columns = filled_in([*columns, *[None] * (len(lp.c) - column_count)], "x")
            rows = filled_in([*rows, *[None] * (len(lp.row_lb) - row_count)], "r")
    lp, discrete = stated(lp)
    spelling = spelling_for(format, portable, len(discrete.sets.rows) + len(discrete.indicators.rows) > 0)
    given = rows
    columns, rows, changed = escape(columns, rows, spelling)
    if format == "lp":
        changed |= respell_sets(given, columns, rows, discrete.sets.rows.tolist())
    vectors: dict[str, Any] = {field: np.ascontiguousarray(getattr(lp, field)) for field in VECTORS}
    problem = Layout(
        A=lp.A,
        offset=lp.offset,
        maximize=lp.maximize,
        name=title(name),
        columns=columns,
        rows=rows,
        spelling=spelling,
        **vectors,
    )
    check(problem)
    if later:
        state_ranking(problem, later)
    problem.take_structure(discrete)
    if portable:
        problem.make_portable(format)
    else:
        problem.keep_large_bounds()
    with replacing(target) as sink:
        (print_mps if format == "mps" else print_lp)(problem, sink)
    for column in problem.semis[problem.ub[problem.semis] < 0][:1].tolist():
        message = (
            f"{target}: the semicontinuous column {problem.columns[column]} has a negative range, which SCIP and CBC "
            "misread. For those, pass portable=True."
        )
        warnings.warn(message, FileFormatWarning, stacklevel=4)
    return changed


def complete(given: Iterable[str | None] | None, count: int, kind: str, prefix: str) -> list[str]:
    """The names, with one made up for each that is missing."""
    if given is None:
        return [f"{prefix}{index}" for index in range(count)]
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InvalidTypeError(f"{kind}_names must be a list with one name for each {kind}, not {given!r}.")
    names = list(given)
    if len(names) != count:
        raise InvalidValueError(f"{kind}_names holds {len(names)} names for {count} {kind}s; give one for each.")
    for found in set(map(type, names)):
        if not issubclass(found, str | None):
            raise InvalidTypeError(f"{kind}_names holds a value of type {found.__name__}; give each a str or None.")
    return names if all(names) else filled_in(names, prefix)  # type: ignore[return-value]


def title(name: str | None) -> str:
    """The problem's name, fit for one short line."""
    text = "".join(character if character.isprintable() else " " for character in str(name or ""))
    return text.encode()[:100].decode(errors="ignore").strip().lstrip("$*") or "model"


def check(problem: Layout) -> None:
    """The printer checks no index, and neither format can state a bound that excludes every number."""
    rows, columns = problem.A.shape
    indices, starts = problem.A.indices, problem.A.indptr
    if not (
        all(len(vector) == columns for vector in (problem.c, problem.lb, problem.ub, problem.integer))
        and len(problem.row_lb) == len(problem.row_ub) == len(starts) - 1 == rows
        and starts[0] == 0 <= np.diff(starts).min(initial=0)
        and starts[-1] == len(indices) == len(problem.A.data)
        and (len(indices) == 0 or 0 <= indices.min() <= indices.max() < columns)
    ):
        raise InvalidValueError("The form's arrays do not fit together; build a new form instead of editing one.")
    for names, lower, upper in (
        (problem.columns, problem.lb, problem.ub),
        (problem.rows, problem.row_lb, problem.row_ub),
    ):
        for index in np.flatnonzero(~((lower < np.inf) & (upper > -np.inf)))[:1]:
            raise InvalidValueError(
                f"Cannot write {names[index]}: no number lies within its bounds [{lower[index]}, {upper[index]}]. "
                "Make them finite."
            )
