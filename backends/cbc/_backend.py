"""Writes a problem into a private folder, has CBC solve it, and works around CBC's known faults."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse

from linform.backends._contract import Answer, Capabilities, Settings, Status
from linform.backends._support.objective import beyond_cutoff
from linform.backends.cbc import _options
from linform.backends.cbc._finding import Program, find_programs
from linform.backends.cbc._options import COMPLAINT, LOOSENING, METHODS
from linform.backends.cbc._parameters import FEW_INTEGERS, GREETING_SECONDS, INFINITE
from linform.backends.cbc._program import LoadFailure, Run, run_program
from linform.backends.cbc._reading import BASIS_FILE, STATUS_FILE, STOPS, VALUES_FILE, read_answer, version
from linform.backends.cbc._workspace import Workspace, workspace
from linform.formats import write
from linform.transforms._errors import BackendError, InvalidValueError
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._types import Floats

MODEL_FILE, START_FILE = "model.mps", "start.txt"
NO_PRESOLVE, NO_PREPROCESSING = ["-presolve", "off"], ["-preprocess", "off"]


class CbcBackend:
    """COIN-OR's branch and cut, with Clp for linear programs."""

    capabilities = Capabilities(
        integer=True,
        methods=tuple(METHODS),
        threads=True,
        seed=True,
        start=True,
        options=None,
        loosening=tuple(name.lower() for name in LOOSENING),
    )

    @property
    def version(self) -> str:
        """The name and the version of the CBC that a solve would run."""
        programs, settings = find_programs(), Settings(deadline=time.monotonic() + GREETING_SECONDS)
        with workspace() as place:
            try:
                return version(run_program(next(programs), ["-quit"], place, settings, echo=False))
            except LoadFailure:
                return version(run_program(next(programs), ["-quit"], place, settings, echo=False))

    def check_options(self, options: Mapping[str, Any]) -> None:
        """Raises for a name that CBC does not have, or a value that is not one word."""
        _options.checked_options(options)

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        own = _options.own_options(settings)
        programs = find_programs(settings.options.get("path"))
        program = next(programs)
        if (ray := _ray_outside_the_rows(lp)) is not None:
            return Answer(status=Status.unbounded, ray=ray)
        if (problem := _without_crashes(lp)) is None:
            return Answer(status=Status.numerical_error, message="CBC cannot take numbers of this size.")
        with workspace() as place:
            write(problem, place.folder / MODEL_FILE)
            try:
                answer = _solve(program, _options.as_words(own), place, problem, settings)
            except LoadFailure:
                answer = _solve(next(programs), _options.as_words(own), place, problem, settings)
        if len(problem.row_lb) > len(lp.row_lb):
            answer.duals = None if answer.duals is None else answer.duals[:-1]
            answer.column_basis = answer.row_basis = None
        return beyond_cutoff(answer, lp, "cutoff", own.get("cutoff"))


def _ray_outside_the_rows(lp: General) -> Floats | None:
    """The ray of the columns that are in no row and improve for ever. CBC calls such problems infeasible, or solved."""
    endless = np.isinf(np.where(lp.c > 0, lp.lb, lp.ub)) & (lp.c != 0)
    endless[lp.A.indices] = False
    return np.where(endless, -np.sign(lp.c), 0.0) if endless.any() else None


def _without_crashes(lp: General) -> General | None:
    """The problem without what makes CBC crash, or None if that would take more than dropping distant limits."""
    sides = {"lb": -np.inf, "ub": np.inf, "row_lb": -np.inf, "row_ub": np.inf}
    fields = {name: getattr(lp, name) for name in sides}
    for name, absent in sides.items():
        fields[name] = np.where(np.sign(absent) * fields[name] >= INFINITE, absent, fields[name])
    numbers = np.abs(np.concatenate([lp.c, lp.A.data, *fields.values()]))
    if numbers[np.isfinite(numbers)].max(initial=0.0) >= INFINITE:
        return None
    if not lp.A.nnz:
        # A matrix with no entries corrupts CBC's heap, so it gets a row that demands nothing.
        fields["A"] = canonical(scipy.sparse.vstack([lp.A, scipy.sparse.eye_array(1, len(lp.c))]))
        fields["row_lb"], fields["row_ub"] = np.append(fields["row_lb"], -np.inf), np.append(fields["row_ub"], np.inf)
    return lp._replaced(**fields)


def _try_options(program: Program, own: list[str], place: Workspace, settings: Settings) -> None:
    """Raises for a value that CBC does not take. In a solve it would carry on without it."""
    trial = run_program(program, [*own, "-quit"], place, settings, echo=False)
    if complaint := COMPLAINT.search(trial.log):
        raise InvalidValueError(f"CBC refuses the options {dict(settings.options)}: {complaint[0].strip()}")
    if trial.code < 0 and not (trial.stopped or settings.interrupted):
        raise InvalidValueError(
            f"CBC refuses the options {dict(settings.options)}: on reading them it {trial.ending()}. "
            "Give fewer of them, as it crashes on a long command."
        )


def _solve(program: Program, own: list[str], place: Workspace, lp: General, settings: Settings) -> Answer:
    if own:
        _try_options(program, own, place, settings)
    folder = place.folder
    integers = int(np.count_nonzero(lp.integer))
    actions = [] if settings.method is None else [METHODS[settings.method]]
    if integers and settings.start is not None:
        given = np.flatnonzero(~np.isnan(settings.start)).tolist()
        lines = (f"{column} x{column} {float(settings.start[column])!r}\n" for column in given)
        (folder / START_FILE).write_text("Feasible - objective value 0\n" + "".join(lines))
        actions += ["-mipStart", START_FILE]
    if integers or not actions:
        actions.append("-solve")
    actions += ["-solution", STATUS_FILE, "-saveSolution", VALUES_FILE]
    if not integers:
        actions += ["-basisOut", BASIS_FILE]
    variants: list[list[str]] = [[], NO_PRESOLVE]
    if not settings.presolve:
        # Without preprocessing CBC crashes on some infeasible problems, and a crash is then the answer.
        variants = [NO_PRESOLVE + NO_PREPROCESSING]
    elif integers:
        variants = [NO_PREPROCESSING, []] if integers <= FEW_INTEGERS else [[], NO_PREPROCESSING]
    first: Answer | None = None
    failed: Run | None = None
    for variant in variants:
        if reason := settings.stop():
            return first or Answer(status=reason)
        for stale in (STATUS_FILE, VALUES_FILE):
            (folder / stale).unlink(missing_ok=True)
        # Some builds write a basis only over a file that exists.
        (folder / BASIS_FILE).write_text("")
        seconds = _options.own_seconds(settings)
        common = _options.common_arguments(program, lp, settings, seconds)
        words = [MODEL_FILE, *common, *variant, *own, *actions, "-quit"]
        run = run_program(program, words, place, settings, echo=settings.verbose)
        answer = read_answer(folder, lp, run, settings, integers > 0, seconds)
        if answer is None:
            if reason := run.stopped or (Status.interrupted if settings.interrupted else None):
                return first or Answer(status=reason, message=f"{version(run)} {STOPS[reason]} before it gave a point.")
            failed = failed or run
        elif answer.status is Status.infeasible and first is None and variant is not NO_PREPROCESSING:
            first = answer
        else:
            return answer if first is None or answer.x is not None or answer.status is Status.unbounded else first
    if first is not None:
        return first
    assert failed is not None
    raise BackendError(
        f"{version(failed)} at {program.path!r} left no answer: it {failed.ending()}. "
        "Solve with verbose=True to see its log, or choose another backend."
    )
