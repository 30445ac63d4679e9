"""One solve of a problem with integers: the start, the search, and a plainer search if the numbers defeat it."""

import dataclasses
import math

import numpy as np

from linform.backends._contract import Answer, Settings, Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.conditions import Conditions
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.lazy_rows import GivenRows
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import has_extreme_numbers, rebounded
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.relaxation.completion import polish
from linform.backends.simplex._integer.search import Search
from linform.backends.simplex._integer.structure.reformulation import reformulate
from linform.transforms._forms import General
from linform.transforms._types import Floats


def solve_integer(lp: General, settings: Settings) -> Answer:
    """Minimises a problem with integer columns or discrete structure. The backend has already checked the options."""
    given = {name: value for name, value in settings.options.items() if value is not None}
    options = Options(
        gap=settings.gap,
        node_limit=given.get("node_limit", math.inf),
        cuts=given.get("cuts", True) and not settings.careful,
        presolve=given.get("presolve", True) and settings.presolve and not settings.careful,
        heuristics=given.get("heuristics", True),
        primal=settings.method == "primal",
    )
    budget = Budget(settings, given.get("iteration_limit", math.inf))
    columns = len(lp.c)
    lp, choices, start = reformulate(lp, settings.start, strengthen=options.presolve)
    lazy = None if settings.lazy is None else GivenRows(settings.lazy, columns, len(lp.c))
    incumbent, log = Incumbent(lp, conditions=Conditions(choices, lazy)), Log(settings.verbose)
    message = ""
    if start is not None:
        if _use_start(start, incumbent, budget, options):
            log.say(f"The start gives the first incumbent, {incumbent.objective:.10g}")
        else:
            message = "No feasible point was found that completes the start."
            log.say(message)
    search = _new_search(incumbent, budget, options, log)
    status = search.solve()
    nodes = search.nodes
    if lazy is not None and len(lazy.limits):
        incumbent.adopt_lazy_rows()
        if status in (Status.optimal, Status.infeasible) and not search.safe and has_extreme_numbers(incumbent.lp):
            log.say("Searching again with safe bounds, since the lazy rows have extreme numbers")
            search = Search(incumbent, budget, dataclasses.replace(options, node_limit=options.node_limit - nodes), log)
            status = search.solve()
            nodes += search.nodes
    plain = dataclasses.replace(options, presolve=False, cuts=False, second=True)
    claimed = status in (Status.optimal, Status.infeasible) and (options.presolve or options.cuts)
    if status is Status.numerical_error or (
        claimed and has_extreme_numbers(incumbent.lp) and _is_refuted(search, plain)
    ):
        log.say("Searching again without presolve and cuts")
        plain = dataclasses.replace(plain, node_limit=options.node_limit - nodes)
        search = _new_search(incumbent, budget, plain, log)
        status = search.solve()
        nodes += search.nodes
    if status is Status.numerical_error:
        message = "Some relaxations could not be solved accurately; bring the coefficients closer in size."
    gap = incumbent.objective - search.bound
    if status is Status.optimal and (search.cut_rounds.work or search.work_apart):
        polish(incumbent, budget)
    bound = None
    if math.isfinite(search.bound):
        bound = min(search.bound, incumbent.objective) if gap else incumbent.objective
    x = None if incumbent.x is None else incumbent.x[:columns]
    return Answer(status=status, x=x, bound=bound, iterations=budget.iterations, nodes=nodes, message=message)


def _new_search(incumbent: Incumbent, budget: Budget, options: Options, log: Log) -> Search:
    """Lazy rows and limits on counts keep a search on one thread, where the callback is called and counts are exact."""
    settings = budget.settings
    counted = any(settings.options.get(name) is not None for name in ("node_limit", "iteration_limit"))
    if settings.threads and settings.threads > 1 and settings.lazy is None and not counted:
        from linform.backends.simplex._integer.parallel import process, supervisor

        if workers := min(settings.threads, process.usable_cores()) - 1:
            return supervisor.Supervisor(incumbent, budget, options, log, process.Pool(workers))
    return Search(incumbent, budget, options, log)


def _is_refuted(search: Search, plain: Options) -> bool:
    """Whether a brief search of the problem as given finds a point below the bound that this one has proved.

    Presolve and cuts let a number stray by a tolerance, which extreme coefficients can magnify until a point is lost.
    """
    incumbent, budget = search.incumbent, search.budget
    cutoff = search.bound
    if cutoff < math.inf:
        cutoff -= parameters.CONFIRMING_MARGIN * max(abs(cutoff), incumbent.unit)
    found = Incumbent(incumbent.lp, cutoff, incumbent.x, strict=True, conditions=incumbent.conditions)
    limit = (1.0 + parameters.CONFIRMING_SHARE) * budget.work + parameters.CONFIRMING_WORK
    brief = dataclasses.replace(plain, gap=0.0, node_limit=math.inf, work_limit=limit, nested=True, refuting=True)
    Search(found, budget, brief, Log(False)).solve()
    return found.x is not None and incumbent.take(incumbent.check(found.x))


def _use_start(start: Floats, incumbent: Incumbent, budget: Budget, options: Options) -> bool:
    """Takes the start as the first incumbent if it is feasible, or else searches briefly to complete it."""
    lp = incumbent.lp
    given = np.isfinite(start)
    if given.all() and incumbent.take(incumbent.check(start)):
        return True
    values = np.clip(np.where(lp.integer, np.rint(start), start), lp.lb, lp.ub)
    # Keeping the integers alone leaves the most room, so it comes first.
    fixed = given & lp.integer if (given & lp.integer).any() else given
    if not fixed.any():
        return False
    found = Incumbent(rebounded(lp, fixed, values, values), conditions=incumbent.conditions)
    limit = budget.work + parameters.START_WORK + parameters.START_WORK_PER_NONZERO * lp.A.nnz
    brief = dataclasses.replace(
        options, node_limit=parameters.START_NODES, work_limit=limit, nested=True, heuristics=True
    )
    Search(found, budget, brief, Log(False)).solve()
    return found.x is not None and incumbent.take(incumbent.check(found.x))
