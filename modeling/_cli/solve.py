"""`linform solve`."""

import argparse
import contextlib
import sys
from typing import Any

import numpy as np

from linform._cli import conflicts, results
from linform._cli.console import Exit, print_table
from linform._cli.progress import showing_progress
from linform._cli.source import read_source, row_names
from linform._display.printing import counted
from linform._model.reading import model_from
from linform.backends import Result, Status, solve
from linform.backends._support.options import ARGUMENTS
from linform.formats import NamedForm
from linform.formats._write.atomic import check_writable

MOST_VALUES = 20
LONGEST_FRACTION = 200
EXITS = {
    Status.optimal: Exit.SUCCESS,
    Status.infeasible: Exit.INFEASIBLE,
    Status.unbounded: Exit.UNBOUNDED,
    Status.numerical_error: Exit.NUMERICAL_ERROR,
    Status.interrupted: Exit.INTERRUPTED,
}


def run(options: argparse.Namespace) -> Exit:
    if options.output is not None:
        # An hour's solve should not be lost to a mistyped folder.
        check_writable(options.output)
    lp = read_source(options)
    result = solve_aloud(lp, options)
    conflict = None
    if result.status is Status.infeasible and not options.no_conflict:
        conflict = conflicts.find_conflict(lp, result, conflicts.seconds_for(result, options.time_limit))
    try:
        if options.output is not None:
            results.save(options.output, results.content_for(options.output, lp, result, conflict))
    finally:
        print_summary(lp, result)
    if conflict is not None:
        print("", *conflicts.lines_of(conflict), sep="\n")
    if result.feasible and options.output is None:
        print_values(lp, result)
    return EXITS.get(result.status, Exit.LIMIT_WITH_POINT if result.feasible else Exit.LIMIT_WITHOUT_POINT)


def solve_aloud(lp: NamedForm, options: argparse.Namespace) -> Result:
    # Each option that is named like an argument of `solve` is passed on as that.
    settings = {name: value for name, value in vars(options).items() if name in ARGUMENTS}
    if options.verbose or options.quiet or not sys.stderr.isatty():
        with contextlib.redirect_stdout(sys.stderr):
            return solve_file(lp, settings)
    with showing_progress(sys.stderr, f"Solving with {options.backend}", options.time_limit):
        settings["verbose"] = True
        return solve_file(lp, settings)


def solve_file(lp: NamedForm, settings: dict[str, Any]) -> Result:
    """A form has one objective, so ranked ones are solved as a model, whose stages have more rows than the file."""
    if not lp._later:
        return solve(lp, **settings)
    result = model_from(lp, lp.name, lp.column_names, row_names(lp), lp._later).solve(**settings)._result
    return Result(**vars(result) | {"_activity": lp.A @ result.x}) if result.feasible else result


def print_summary(lp: NamedForm, result: Result) -> None:
    facts = results.facts_of(lp, result)
    searched = bool(lp.integer.any()) or lp._discrete is not None
    lines = [("Model", lp.name), ("Status", facts["status"])]
    if facts.get("objectives"):
        lines.append(("Objectives", " then ".join(f"{value:.12g}" for value in facts["objectives"])))
    elif facts["objective"] is not None:
        lines.append(("Objective", f"{facts['objective']:.12g}"))
    if facts["objective"] is not None and result._exact is not None:
        text = results.fraction_text(result.exact())
        lines.append(
            ("Exactly", text if len(text) <= LONGEST_FRACTION else "a long fraction; --output saves it in JSON")
        )
    if searched and facts["bound"] is not None:
        lines.append(("Bound", f"{facts['bound']:.12g}"))
    if searched and facts["gap"] is not None:
        lines.append(("Gap", f"{100 * facts['gap']:.4g}%"))
    work = [counted(result.iterations, "iteration"), *[counted(result.nodes, "node")] * searched]
    lines.append(("Backend", f"{result.backend}, {result.seconds:.2f} s, {', '.join(work)}"))
    print_table(lines + [("Note", result.message)] * bool(result.message))


def print_values(lp: NamedForm, result: Result) -> None:
    if result.status is Status.unbounded or not len(result.x):
        return
    # Few variables are all shown; of many, the first that are not zero.
    shown = np.arange(len(result.x)) if len(result.x) <= MOST_VALUES else np.flatnonzero(result.x)[:MOST_VALUES]
    print()
    print_table([("Variable", "Value"), *((lp.column_names[j], f"{result.x[j] + 0.0:.12g}") for j in shown.tolist())])
    if hidden := len(result.x) - len(shown):
        zeros = len(result.x) - np.count_nonzero(result.x)
        print(f"... and {hidden:,} more, {'all' if zeros == hidden else f'{zeros:,}'} at zero; --output saves them.")
