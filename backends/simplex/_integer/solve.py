"""One solve of a problem with integers: the start, the search, and a plainer search if the numbers defeat that."""

import dataclasses
import math

from linform.backends._contract import Answer, Settings, Status
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.relaxation.completion import polish
from linform.backends.simplex._integer.search import Search
from linform.backends.simplex._integer.start import use_start
from linform.transforms._forms import General


def solve_integer(lp: General, settings: Settings) -> Answer:
    """Minimises a problem with integer columns. The backend has already checked the options."""
    given = {name: value for name, value in settings.options.items() if value is not None}
    options = Options(
        gap=settings.gap,
        node_limit=given.get("node_limit", math.inf),
        cuts=given.get("cuts", True) and not settings.careful,
        presolve=given.get("presolve", True) and not settings.careful,
        heuristics=given.get("heuristics", True),
    )
    budget = Budget(settings, given.get("iteration_limit", math.inf))
    incumbent, log = Incumbent(lp), Log(settings.verbose)
    message = ""
    if settings.start is not None:
        if use_start(settings.start, incumbent, budget, options):
            log.say(f"The start gives the first incumbent, {incumbent.objective:.10g}")
        else:
            message = "No feasible point was found that completes the start."
            log.say(message)
    search = Search(incumbent, budget, options, log)
    status = search.solve()
    nodes = search.nodes
    if status is Status.numerical_error and (options.presolve or options.cuts):
        log.say("Searching again without presolve and cuts")
        plain = dataclasses.replace(options, presolve=False, cuts=False, node_limit=options.node_limit - nodes)
        search = Search(incumbent, budget, plain, log)
        status = search.solve()
        nodes += search.nodes
    if status is Status.numerical_error:
        message = "Some relaxations could not be solved accurately; bring the coefficients closer in size."
    gap = incumbent.objective - search.bound
    if status is Status.optimal and search.cut_work:
        polish(incumbent, budget)
    bound = None
    if math.isfinite(search.bound):
        bound = min(search.bound, incumbent.objective) if gap else incumbent.objective
    return Answer(status=status, x=incumbent.x, bound=bound, iterations=budget.iterations, nodes=nodes, message=message)
