"""The search of the calling thread, which starts workers once it has proved long, and lends them nodes.

Only the supervisor presolves, cuts and restarts. Until it has a tree, each worker searches a copy of its root
with another seed, for the sake of points. From then on they search the subtrees that they are lent, and the bound is
the least over all sides.

A worker checks its points in the presolved problem, and the supervisor checks them again in the problem as given. If
one fails, or the worker does, nothing more that it says of that job is believed, and the root is opened again.
"""

import contextlib
import math
import queue
import time
from dataclasses import dataclass

import numpy as np

from linform.backends._contract import Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import Problem, rebounded
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.parallel import sharing
from linform.backends.simplex._integer.parallel.messages import Ended, Found, Job, Loan, Message, Turn
from linform.backends.simplex._integer.parallel.process import Pool, Process
from linform.backends.simplex._integer.search import Search
from linform.backends.simplex._integer.tree.tree import Tree
from linform.transforms._names import Names
from linform.transforms._step import Step
from linform.transforms._types import Indices


@dataclass
class Account:
    """What the supervisor knows of a worker that is at the present job."""

    history: sharing.SharedHistory
    # The places of the supervisor's cuts, as last sent.
    cuts: Indices
    # A bound on all nodes that it holds, or that are on their way to it or from it.
    least: float = math.inf
    # Its last turn, if that is yet to be answered.
    turn: Turn | None = None
    has_group: bool = False


class Supervisor(Search):
    """Its searches apart, of a component or of the folded problem, borrow the pool. No worker outlives `solve`."""

    def __init__(self, incumbent: Incumbent, budget: Budget, options: Options, log: Log, pool: Pool) -> None:
        super().__init__(incumbent, budget, options, log)
        self.pool, self.processes = pool, pool.processes
        large = incumbent.lp.A.nnz > parameters.WORKER_NONZEROS
        self.start_time = time.monotonic() + (0.0 if large else parameters.WORKER_DELAY)
        self.accounts: dict[int, Account] = {}
        # The way back from the columns of each job so far, and the points that belong to other searches' jobs.
        self.jobs: dict[int, Step] = {}
        self.foreign: list[tuple[int, Found]] = []
        # Whether the root has changed since the last job, and whether that job shares the tree.
        self.outdated = self.shared = False
        # Whether nodes of the present tree were lost with a worker.
        self.lost = False
        self.announced = math.inf

    def solve(self) -> Status:
        try:
            return super().solve()
        finally:
            if not self.options.apart:
                self.pool.close()
            for found in self.foreign:
                self.pool.inbox.put(found)
            self.nodes += self.log.other_nodes
            self.log.other_nodes = 0

    def _new_search_apart(self, found: Incumbent, budget: Budget, options: Options) -> Search:
        return Supervisor(found, budget, options, Log(False), self.pool)

    def _is_long(self) -> bool:
        """Starts the workers the first time that it is."""
        if time.monotonic() < self.start_time:
            return False
        if self.pool.unstarted:
            self.pool.start()
            self.log.say(f"Starting workers: {len(self.processes)}")
        return True

    def _begin_run(self, problem: Problem) -> None:
        super()._begin_run(problem)
        self.outdated = True
        self._assign(shared=False, solved=False)

    def _resolve(self) -> None:
        super()._resolve()
        self._assign(shared=False)

    def _cut(self) -> None:
        super()._cut()
        self.outdated = True

    def _plant_tree(self) -> Tree:
        self._assign(shared=True)
        self.lost = False
        return super()._plant_tree()

    def _slice(self, tree: Tree) -> float:
        return sharing.slice_work(tree.nodes) if self.accounts and self.pool.ready else super()._slice(tree)

    def _assign(self, shared: bool, solved: bool = True) -> None:
        """Sends the workers the root, unless they have it. The domain must hold the global bounds."""
        current = self.pool.job in self.jobs and not self.outdated and shared <= self.shared
        if current or not self._is_long() or not self.processes:
            return
        self.pool.job += 1
        self.outdated, self.shared = False, shared
        for number in list(self.accounts):
            self._dismiss(number)
        run, program = self.run, self.run.program
        lp = rebounded(run.problem.lp, run.problem.whole, *self.relaxation.domain.bounds())
        job = Job(
            job=self.pool.job,
            shared=shared,
            lp=lp._replaced(_steps=(), _names=Names()),
            whole=run.problem.whole,
            choices=run.conditions.choices,
            cuts=sharing.cuts_besides(program, program.cuts[:0]),
            basis=program.engine.basis() if solved else None,
            history=self.history,
            options=self.options,
            safe=self.safe,
            seed=abs(self.budget.settings.seed or 0) + self.pool.job * len(self.processes),
            spent=self._spent(),
            objective=self.incumbent.objective,
            x=run.guide,
            unit=self.incumbent.unit,
        )
        self.jobs[job.job] = run.way_back
        for number, process in self.processes.items():
            job.seed += 1
            process.send(job)
            self.accounts[number] = Account(sharing.SharedHistory(self.history), program.cuts)

    def _check(self) -> None:
        self._listen()
        super()._check()

    def _listen(self) -> None:
        """Takes what the workers have sent, and tells them of a new incumbent."""
        if not self._is_long():
            return
        for number in list(self.accounts):
            # A search apart may have taken the worker over, or seen it fail.
            if self.pool.job not in self.jobs or number not in self.processes:
                self._dismiss(number)
        while not self.pool.inbox.empty():
            self._take(*self.pool.inbox.get())
        self._delegate_heuristics()
        if self.accounts and self.incumbent.x is not None and self.incumbent.objective < self.announced:
            self.announced = self.incumbent.objective
            found = Found(self.pool.job, self.announced, self.jobs[self.pool.job].forward_point(self.incumbent.x))
            for number in self.accounts:
                self.processes[number].send(found)

    def _delegate_heuristics(self) -> None:
        """While workers search by themselves, improving the incumbent is left to them, so the root ends sooner."""
        allowance = self.heuristics.allowance
        if self.accounts and self.pool.ready and not self.shared and self.incumbent.x is not None:
            allowance.balance = -math.inf
        elif allowance.balance == -math.inf:
            allowance.balance = 0.0

    def _take(self, number: int, message: Message | None) -> None:
        if message is None:
            self.log.say("A worker has failed, and the search goes on without it")
            self.processes.pop(number).close()
            self._dismiss(number)
            return
        self.pool.ready = True
        if isinstance(message, Found):
            if message.job not in self.jobs:
                self.foreign.append((number, message))
            elif self.incumbent.take(self.incumbent.check(x := self.jobs[message.job].recover_point(message.x))):
                self.run.guide = self.run.way_back.forward_point(x)
        if message.job != self.pool.job or number not in self.accounts:
            return
        if isinstance(message, Found) and not self.run.is_closed(message.objective):
            self._dismiss(number)
        elif isinstance(message, Turn):
            self.accounts[number].turn = message
            self.log.other_nodes += message.nodes
            self.budget.count(message.iterations)
        elif isinstance(message, Ended):
            if message.bound == math.inf:
                raise self._exhausted()
            self.bound = max(self.bound, message.bound)
            self._dismiss(number)

    def _dismiss(self, number: int) -> None:
        account = self.accounts.pop(number, None)
        self.lost |= account is not None and account.least < math.inf

    def _least_open_bound(self, tree: Tree) -> float:
        """Answers the workers' turns, and waits for more while only they have nodes to search."""
        while True:
            self._listen()
            self._assign(shared=True)
            self.relaxation.update_cutoff()
            if self.lost:
                self.lost = False
                root = Loan(([], self.bound, 0.0, -math.inf, 0.0), None, self.run.program.cuts)
                sharing.adopt(tree.nodes, self.run.program, [root])
            for number, account in self.accounts.items():
                if account.turn is not None:
                    self._answer(self.processes[number], account, account.turn, tree)
            own = tree.nodes.least_bound()
            lent = min((account.least for account in self.accounts.values()), default=math.inf)
            if own < self._enough() or lent >= self._enough():
                return min(own, lent)
            self.bound = max(self.bound, self.relaxation.rounded_bound(min(lent, tree.unresolved_bound)))
            self._report()
            super()._check()
            with contextlib.suppress(queue.Empty):
                self._take(*self.pool.inbox.get(timeout=parameters.LONGEST_WAIT))

    def _answer(self, process: Process, account: Account, turn: Turn, tree: Tree) -> None:
        """Keeps the turn of a worker that has nothing to do, until there are nodes to spare."""
        program = self.run.program
        sharing.adopt(tree.nodes, program, turn.loans)
        account.history.add(*turn.history)
        turn.loans, turn.history = [], (turn.history[0][:0], turn.history[1][:, :0])
        loans = sharing.spare(tree.nodes, program, turn, self._enough())
        account.least = min([turn.least, *(loan.subtree[1] for loan in loans)])
        if account.least < self._enough():
            answer = Turn(
                job=turn.job,
                loans=loans,
                history=account.history.changes(),
                least=tree.nodes.least_bound(),
                waiting=tree.nodes.waiting,
                enough=self._enough(),
            )
            if tree.breaker is not None and not account.has_group:
                answer.group, account.has_group = self.symmetry.group, True
            if not np.array_equal(program.cuts, account.cuts):
                answer.cuts, account.cuts = (program.cuts, sharing.cuts_besides(program, account.cuts)), program.cuts
            process.send(answer)
            account.turn = None
