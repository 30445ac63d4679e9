"""A worker: a search that starts from the supervisor's root, and neither presolves nor restarts."""

import dataclasses
import math
import queue
import threading
from collections.abc import Callable
from typing import IO

from linform.backends._contract import Settings, Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.conditions import Conditions
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.parallel import sharing
from linform.backends.simplex._integer.parallel.messages import Ended, Found, Job, Message, Turn, packed, receive
from linform.backends.simplex._integer.search import Search, _Finished
from linform.backends.simplex._integer.symmetry.breaking import Breaker
from linform.backends.simplex._integer.tree.tree import Tree


class Worker(Search):
    """Does one job. Its `bound` holds for the whole problem, so with a shared tree it stays that of the root."""

    def __init__(self, job: Job, send: Callable[[Message], object]) -> None:
        incumbent = Incumbent(job.lp, job.objective, job.x, conditions=Conditions(job.choices))
        incumbent.unit = job.unit
        options = dataclasses.replace(job.options, presolve=False)
        super().__init__(incumbent, Budget(Settings(seed=job.seed), math.inf), options, Log(False))
        self.job, self.send, self.safe = job, send, job.safe
        if job.shared:
            self.heuristics.allowance.balance = -parameters.WORKER_HEURISTIC_DEBT
        else:
            self.budget.work += job.spent
        self.inbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self.history[:] = job.history
        self.shared_history = sharing.SharedHistory(self.history)
        self.announced = job.objective
        # The supervisor's last turn, if it is yet to be answered. The first is taken as given.
        self.turn: Turn | None = Turn(
            job=job.job, loans=[], history=self.shared_history.changes(), least=math.inf, waiting=0, enough=math.inf
        )
        self.enough = math.inf
        self.counted_nodes = self.counted_iterations = 0

    def work(self) -> None:
        job = self.job
        try:
            self._begin_run(Problem(job.lp, job.whole))
            if len(job.cuts[0]):
                self.run.program.add_cuts(*job.cuts)
            if job.basis is not None:
                self.run.program.engine.set_basis(*job.basis)
            if job.shared:
                self._resolve()
            else:
                self.heuristics.before_root()
                self._solve_root()
            self._grow_tree()
        except _Finished:
            self._announce()
            self.send(Ended(job.job, self.bound))

    def interrupt(self) -> None:
        self.budget.settings.interrupted = True
        self.inbox.put(None)

    def _cut(self) -> None:
        """The root's cuts are the supervisor's."""

    def _enough(self) -> float:
        """With a shared tree, only the supervisor says when a node may be left, lest each wait for the other."""
        return self.enough if self.job.shared else super()._enough()

    def _announce(self) -> None:
        if self.incumbent.x is not None and self.incumbent.objective < self.announced:
            self.announced = self.incumbent.objective
            self.send(Found(self.job.job, self.announced, self.incumbent.x))

    def _check(self) -> None:
        self._announce()
        # Messages wait until there is a solved root.
        while self.nodes and not self.inbox.empty():
            self._take(self.inbox.get())
        super()._check()

    def _take(self, message: Message | None) -> None:
        if isinstance(message, Turn):
            self.turn, self.enough = message, message.enough
        elif isinstance(message, Found) and message.objective < self.incumbent.objective:
            # It has passed in the problem as given, and need not pass here.
            self.incumbent.objective = self.announced = message.objective
            self.incumbent.x = self.run.guide = message.x

    def _plant_tree(self) -> Tree:
        tree = super()._plant_tree()
        if self.job.shared:
            tree.nodes.discard(tree.nodes.pop())
        return tree

    def _slice(self, tree: Tree) -> float:
        return sharing.slice_work(tree.nodes) if self.job.shared else super()._slice(tree)

    def _update_bound(self, tree: Tree) -> None:
        """With a shared tree: answers the supervisor's turn, and waits for the next while it has nothing to search."""
        if not self.job.shared:
            return super()._update_bound(tree)
        if tree.unbounded or tree.unresolved:
            raise _Finished(Status.numerical_error)
        while True:
            self._check()
            self.relaxation.update_cutoff()
            tree.return_to_root()
            if self.turn is not None:
                self._answer(self.turn, tree)
            if tree.nodes.least_bound() < self.enough:
                return None
            self._take(self.inbox.get())

    def _answer(self, turn: Turn, tree: Tree) -> None:
        loans = [] if turn.loans else sharing.spare(tree.nodes, self.run.program, turn, self.enough)
        if turn.cuts is not None:
            sharing.follow_cuts(tree.nodes, self.run.program, *turn.cuts)
        sharing.adopt(tree.nodes, self.run.program, turn.loans)
        self.shared_history.add(*turn.history)
        if turn.group is not None:
            tree.breaker = Breaker(turn.group, self.relaxation.domain)
        answer = Turn(
            job=turn.job,
            loans=loans,
            history=self.shared_history.changes(),
            least=tree.nodes.least_bound(),
            waiting=tree.nodes.waiting,
            nodes=tree.solved - self.counted_nodes,
            iterations=self.budget.iterations - self.counted_iterations,
        )
        self.turn, self.counted_nodes, self.counted_iterations = None, tree.solved, self.budget.iterations
        self.send(answer)


def deliver(pipe: IO[bytes], workers: queue.SimpleQueue[Worker | None], send: Callable[[Message], object]) -> None:
    """Passes each message to the latest worker, and stops that worker when a new job comes or the pipe closes."""
    worker = None
    try:
        while (message := receive(pipe)) is not None:
            if isinstance(message, Job):
                if worker is not None:
                    worker.interrupt()
                workers.put(worker := Worker(message, send))
            elif worker is not None:
                worker.inbox.put(message)
    finally:
        if worker is not None:
            worker.interrupt()
        workers.put(None)


def serve(source: IO[bytes], target: IO[bytes]) -> None:
    """The program of a worker's process. It ends when the supervisor does, however that ends."""

    def send(message: Message) -> None:
        target.write(packed(message))
        target.flush()

    workers: queue.SimpleQueue[Worker | None] = queue.SimpleQueue()
    threading.Thread(target=deliver, args=(source, workers, send), daemon=True).start()
    send(Ended(0, -math.inf))
    while (worker := workers.get()) is not None:
        worker.work()
