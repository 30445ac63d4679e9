"""The path of every solve: check the request, minimise, decide, and report in the problem's own terms."""

import time
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from linform.backends._contract import DEFAULT_GAP, Answer, Backend, Memory, Status
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.request import checked_settings, refuse_arguments
from linform.backends._pipeline.result import Result
from linform.backends._proof.inspector import Inspector
from linform.backends._registry import find_backend
from linform.backends._support.interrupt import Interruptible
from linform.transforms._convert import form_name
from linform.transforms._errors import InvalidTypeError
from linform.transforms._forms import Form, General, Standard
from linform.transforms._inputs import flag
from linform.transforms._rewrites.integer_bounds import round_integer_bounds, round_whole_rows
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._types import Floats


def solve(
    lp: Form,
    backend: str | Backend = "highs",
    *,
    form: str | None = None,
    time_limit: float | None = None,
    gap: float = DEFAULT_GAP,
    threads: int | None = None,
    seed: int | None = None,
    start: ArrayLike | Mapping[int, float] | None = None,
    method: str | None = None,
    verbose: bool = False,
    options: Mapping[str, Any] | None = None,
    confirm: bool = True,
    exact: bool = False,
    **unknown: None,
) -> Result:
    """Solves an LP.General, LP.Standard or LP.Inequality, and checks the answer against it.

    Ctrl-C ends the solve with the status `interrupted` and keeps the best point. What the backend cannot honour raises.

    Args:
        lp: The problem.
        backend: One of `available_backends()`, or a backend object.
        form: "general", "standard" or "inequality": a form to pass the problem through on its way to the backend.
        time_limit: The most seconds of wall-clock time.
        gap: The relative distance from the bound at which a problem with integer variables counts as solved.
        threads: The most threads that the backend may use.
        seed: The seed of the backend's random choices.
        start: A value for each column, with NaN for none, or a dict from column numbers to values.
        method: "dual", "primal" or "interior-point", which with integer variables solves the relaxations; or on
            `textbook`, "ellipsoid".
        verbose: Whether to print the backend's log.
        options: The backend's own settings, by name.
        confirm: Whether to search for a point that refutes a claim about integers. Points are checked either way.
        exact: Whether to prove the status and the optimum in rational arithmetic, where 0.1 means 1/10.
    """
    if unknown:
        refuse_arguments(unknown)
    return run(
        lp,
        backend,
        form=form,
        time_limit=time_limit,
        gap=gap,
        threads=threads,
        seed=seed,
        start=start,
        method=method,
        verbose=verbose,
        options=options,
        confirm=confirm,
        exact=exact,
    )


def run(
    lp: Form,
    backend: str | Backend = "highs",
    *,
    form: str | None = None,
    time_limit: float | None = None,
    gap: float = DEFAULT_GAP,
    threads: int | None = None,
    seed: int | None = None,
    start: ArrayLike | Mapping[int, float] | None = None,
    method: str | None = None,
    verbose: bool = False,
    options: Mapping[str, Any] | None = None,
    confirm: bool = True,
    exact: bool = False,
    memory: Memory | None = None,
    statement: Any = None,
    search: Any = None,
    **unknown: None,
) -> Result:
    """As `solve`, with the memory of the backend's last basis, an exact Statement, and a NativeSearch."""
    began = time.monotonic()
    if unknown:
        refuse_arguments(unknown)
    if not isinstance(lp, Form):
        repair = "Call its own solve method." if hasattr(lp, "solve") else "Build one, as in LP.Inequality(c, A, b)."
        raise InvalidTypeError(
            f"solve() takes an LP.General, LP.Standard or LP.Inequality, not a {type(lp).__name__}. {repair}"
        )
    name, solver = find_backend(backend)
    form = "general" if form is None or form == "general" else form_name(form)
    general = lp._general()
    settings = checked_settings(
        general, name, solver.capabilities, began, time_limit, gap, threads, seed, start, method, verbose, options
    )
    if settings.options and (check_options := getattr(solver, "check_options", None)):
        # Some problems are settled without the backend, and a bad option must not pass with them.
        check_options(settings.options)
    if memory is not None and memory._owner is not solver:
        memory._owner, memory.state = solver, None
    inspector = _surveyed(general, memory)
    job = Job(name, solver, settings, form, type(lp) is Standard, confirm is True or flag("confirm", confirm))
    job.search = search
    context = Interruptible(settings)
    with context:
        if exact is not False and flag("exact", exact):
            from linform.backends._pipeline.discrete_exactly import exact_discrete_result
            from linform.backends._pipeline.exactly import exact_result

            if general._discrete is None:
                result = exact_result(job, general, inspector.lp, statement, memory, began)
            else:
                result = exact_discrete_result(job, general, statement, began)
        else:
            result = _decide(job, inspector, general.maximize, memory, began)
    if context.presses:
        vars(result)["_ctrl_c"] = True
        if result.status is not Status.interrupted:
            context.pass_on()
    return result


def _surveyed(lp: General, memory: Memory | None) -> Inspector:
    """An inspector that holds the problem as a minimisation, with whole bounds on whatever has a whole value."""
    if memory is None or memory._last is None:
        inspector = Inspector(minimize(lp))
    else:
        costs, maximize, inspector = memory._last
        inspector.load(minimize(lp, inspector.lp.c if maximize and lp.c is costs else None))
    if memory is not None:
        memory._last = lp.c, lp.maximize, inspector
    if inspector.integers:
        inspector.load(round_whole_rows(round_integer_bounds(inspector.lp)))
    return inspector


def _decide(job: Job, inspector: Inspector, maximize: bool, memory: Memory | None, began: float) -> Result:
    answer, sign = None, -1.0 if maximize else 1.0
    if inspector.ordinary and job.settings.start is None and inspector.lp._discrete is None:
        # Most LPs come back with a proof of optimality. They skip the general path, whose time shows in a loop.
        answer = job.ask(inspector.lp, sign, None, memory)
        if answer.status is Status.optimal and answer.x is not None and answer.duals is not None:
            if proof := inspector.prove(answer.x, answer.duals, sign):
                return _proven(job, answer, sign * inspector.objective + 0.0, proof, began)
    from linform.backends._pipeline.reporting import checked_result

    return checked_result(job, inspector, answer, maximize, memory, began)


def _proven(job: Job, answer: Answer, objective: float, proof: tuple[Floats, ...], began: float) -> Result:
    result = object.__new__(Result)
    fields = result.__dict__
    fields["_x"], fields["_activity"], fields["_duals"], fields["_reduced_costs"] = proof
    fields["_objective"] = fields["_bound"] = objective
    fields["_column_basis"], fields["_row_basis"], fields["_trace"] = answer.column_basis, answer.row_basis, job.trace
    fields["status"], fields["message"], fields["backend"] = answer.status, answer.message, job.name
    fields["iterations"], fields["nodes"], fields["seconds"] = job.iterations, job.nodes, time.monotonic() - began
    return result
