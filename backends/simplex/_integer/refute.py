"""A second opinion on another solver's claim: a brief search for a point that the claim rules out."""

import math

from linform.backends._contract import Answer, Settings, Status
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.search import Search
from linform.transforms._forms import General
from linform.transforms._types import Floats


def refute(lp: General, settings: Settings, cutoff: float, work: float, near: Floats | None = None) -> Answer:
    """Looks for a checked point of a minimisation whose objective is below `cutoff`, and stops at the first.

    `work` covers presolve, the root and the tree alike, at about 10⁹ units a second. `near` is the claimed optimum,
    whose neighbourhood is searched too. Of the settings only the seed, the deadline and Ctrl-C count.

    The status is `infeasible` if the search was completed and no such point exists, and `unbounded` if the relaxation
    is. Any other says why it stopped short, and is `node_limit` if the work ran out or a point was found.
    """
    incumbent, budget = Incumbent(lp, cutoff, near, strict=True), Budget(settings, math.inf, work)
    search = Search(incumbent, budget, Options(gap=0.0, nested=True, refuting=True), Log(False))
    status = search.solve()
    if incumbent.x is not None:
        status = Status.node_limit
    elif status is Status.optimal:
        status = Status.infeasible
    return Answer(status=status, x=incumbent.x, iterations=budget.iterations, nodes=search.nodes)
