"""Writes a problem into a private folder, has CBC solve it, and works around CBC's known faults."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

from linform.backends._contract import Answer, Capabilities, Settings, Status
from linform.backends.cbc._options import COMPLAINT, METHODS, common_arguments, own_arguments
from linform.backends.cbc._parameters import FEW_INTEGERS, INFINITE
from linform.backends.cbc._program import GRACE_PERIOD, Run, find_program, run_program
from linform.backends.cbc._reading import STATUS_FILE, VALUES_FILE, read_answer, version
from linform.formats import write
from linform.transforms._errors import BackendError, InvalidValueError
from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._types import Floats

MODEL_FILE, START_FILE = "model.mps", "start.txt"
NO_PREPROCESSING = ["-preprocess", "off"]


class CbcBackend:
    """COIN-OR's branch and cut, with Clp for linear programs."""

    capabilities = Capabilities(integer=True, methods=tuple(METHODS), threads=True, seed=True, start=True, options=None)

    def check_options(self, options: Mapping[str, Any]) -> None:
        """Raises for a name that CBC does not have, or a value that is not one word."""
        own_arguments(options)

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        own = own_arguments(settings.options)
        program = find_program(settings.options.get("path"))
        if (ray := _ray_outside_the_rows(lp)) is not None:
            return Answer(status=Status.unbounded, ray=ray)
        try:
            directory = tempfile.TemporaryDirectory(prefix="linform-")
        except OSError as error:
            raise BackendError(f"CBC needs a temporary folder ({error}). Set TMPDIR to a writable one.") from error
        with directory as name:
            folder = Path(name)
            if own:
                trial = run_program([program, *own, "-quit"], folder, settings, echo=False)
                if complaint := COMPLAINT.search(trial.log.partition("(default strategy")[2] or trial.log):
                    raise InvalidValueError(f"CBC refuses the options {dict(settings.options)}: {complaint[0].strip()}")
            problem = _without_crashes(lp)
            if problem is None:
                return Answer(status=Status.numerical_error, message="CBC cannot take numbers of this size.")
            write(problem, folder / MODEL_FILE)
            answer = _solve(program, own, folder, problem, settings)
        if answer.duals is not None:
            answer.duals = answer.duals[: len(lp.row_lb)]
        return answer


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


def _solve(program: str, own: list[str], folder: Path, lp: General, settings: Settings) -> Answer:
    integers = int(np.count_nonzero(lp.integer))
    actions = [] if settings.method is None else [METHODS[settings.method]]
    if integers and settings.start is not None:
        given = np.flatnonzero(~np.isnan(settings.start)).tolist()
        lines = (f"{column} x{column} {float(settings.start[column])!r}\n" for column in given)
        (folder / START_FILE).write_text("Feasible - objective value 0\n" + "".join(lines))
        actions += ["-mipStart", START_FILE]
    if integers or not actions:
        actions.append("-solve")
    variants: list[list[str]] = [[], ["-presolve", "off"]]
    if integers:
        variants = [NO_PREPROCESSING, []] if integers <= FEW_INTEGERS else [[], NO_PREPROCESSING]
    first: Answer | None = None
    failed: Run | None = None
    for variant in variants:
        if reason := settings.stop():
            return first or Answer(status=reason)
        for stale in (STATUS_FILE, VALUES_FILE):
            (folder / stale).unlink(missing_ok=True)
        command = [program, MODEL_FILE, *common_arguments(lp, settings), *variant, *own, *actions]
        command += ["-solution", STATUS_FILE, "-saveSolution", VALUES_FILE, "-quit"]
        run = run_program(command, folder, settings, echo=settings.verbose)
        answer = read_answer(folder, lp, run, settings, integers > 0)
        if answer is None:
            if reason := run.stopped or (Status.interrupted if settings.interrupted else None):
                return first or Answer(status=reason, message=_unanswered(run))
            failed = failed or run
        elif answer.status is Status.infeasible and first is None and variant is not NO_PREPROCESSING:
            first = answer
        else:
            return answer if first is None or answer.x is not None or answer.status is Status.unbounded else first
    if first is not None:
        return first
    assert failed is not None
    raise BackendError(
        f"{version(failed)} at {program!r} left no answer: it {failed.ending()}. "
        "Solve with verbose=True to see its log, or choose another backend."
    )


def _unanswered(run: Run) -> str:
    if run.killed:
        return f"CBC hung: it was still running {GRACE_PERIOD:g} seconds after it was asked to stop, and was killed."
    return "CBC was stopped before it gave an answer."
