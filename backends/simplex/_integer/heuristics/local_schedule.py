"""When the local search runs: before a step that may be long, and then with a share of the work."""

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.heuristics.local_search import LocalSearch
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._types import Floats


class LocalSchedule:
    """Outlives restarts. A problem that is solved quickly never pays for a local search."""

    def __init__(self, budget: Budget, enabled: bool) -> None:
        self.budget, self.enabled = budget, enabled
        self.schedule = Schedule(parameters.LOCAL_SHARE)
        self.schedule.due = budget.work + parameters.LOCAL_DELAY
        self.search: LocalSearch | None = None

    def precedes_presolve(self, nonzeros: int) -> bool:
        return self.enabled and nonzeros > parameters.LONG_PRESOLVE_NONZEROS

    def before_root(self, run: Run) -> None:
        """Looks for a first point, with more work the longer the relaxation is likely to take."""
        work = parameters.FIRST_LOCAL_SHARE * run.problem.rows * run.problem.lp.A.nnz
        if self.enabled and run.guide is None and work > parameters.LEAST_LOCAL_WORK:
            self._spend(run, min(work, parameters.FIRST_LOCAL_WORK), None)

    def if_due(self, run: Run, relaxed: Floats) -> None:
        late = self.budget.work - self.schedule.due
        if self.enabled and late >= 0:
            # A long step of the search may have passed over several turns.
            share = parameters.URGENT_SHARE if run.guide is None else self.schedule.share
            least = parameters.LEAST_LOCAL_WORK + parameters.LOCAL_WORK_PER_NONZERO * run.problem.lp.A.nnz
            self._spend(run, least + share * late, relaxed)
            self.schedule.due = min(self.schedule.due, self.budget.work + least / self.schedule.share)

    def _spend(self, run: Run, work: float, relaxed: Floats | None) -> None:
        start = self.budget.work
        if self.search is None or self.search.run is not run:
            self.search = LocalSearch(run, abs(self.budget.settings.seed or 0) + self.schedule.runs)
        improved = self.search.search(work, relaxed)
        self.schedule.record(start, self.budget.work, improved, run.guide is None)
