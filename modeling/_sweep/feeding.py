"""Feeds scenarios to an executor in batches, a few at a time. Where and when each runs is the executor's business."""

from __future__ import annotations

import itertools
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, TypeAlias

from linform import _complaints
from linform._sweep.results import ScenarioResult
from linform._sweep.task import Task, failure
from linform.transforms._errors import InvalidTypeError

# Each scenario with its position.
Batch: TypeAlias = list[tuple[int, Any]]

# A batch this long makes the few milliseconds that it takes to send negligible.
BATCH_SECONDS = 0.25
LARGEST_BATCH = 256
# One batch to work on and one waiting, so that no worker idles between two.
BATCHES_A_WORKER = 2
RECOUNT_SECONDS = 2.0


def adapted(executor: Any) -> tuple[Executor, Callable[[], int]]:
    """The executor behind the standard interface, and a way to count its workers."""
    if isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ())) and not executor.asynchronous:
        # An impure task is run even if an equal one was, and its arguments need no hashing.
        return executor.get_executor(pure=False), lambda: sum(executor.nthreads().values())
    if isinstance(executor, Executor):
        return executor, lambda: getattr(executor, "_max_workers", None) or os.cpu_count() or 1
    raise InvalidTypeError(
        f"executor is {_complaints.brief(executor)}, but it must be a concurrent.futures executor, such as "
        "ProcessPoolExecutor(4), or a synchronous distributed.Client."
    )


class Feeder:
    """A batch fails as a whole when its worker dies or it cannot be sent. Its scenarios are then tried again one at a
    time, with nothing else in flight, so that only the guilty one is reported.
    """

    def __init__(self, task: Task, executor: Any, scenarios: Iterator[Any], total: int | None) -> None:
        self.task, self.total = task, total
        self.executor, self.count_workers = adapted(executor)
        self.waiting = enumerate(scenarios)
        self.in_flight: dict[Future[list[ScenarioResult]], Batch] = {}
        self.suspects: deque[tuple[int, Any]] = deque()
        self.taken, self.size = 0, 1
        self.workers, self.counted = self.count_workers(), time.monotonic()

    def run(self, deliver: Callable[[int, Any, ScenarioResult], None]) -> None:
        try:
            while self._top_up():
                for future in wait(self.in_flight, RECOUNT_SECONDS, FIRST_COMPLETED).done:
                    batch = self.in_flight.pop(future)
                    results = self._results(future)
                    if isinstance(results, BaseException):
                        self.suspects.extend(batch)
                        continue
                    self._resize(results)
                    for (position, scenario), result in zip(batch, results, strict=True):
                        deliver(position, scenario, result)
                while self.suspects and not self.in_flight:
                    suspect = self.suspects.popleft()
                    future = self._submit([suspect])
                    results = self._results(future)
                    del self.in_flight[future]
                    deliver(*suspect, failure(results) if isinstance(results, BaseException) else results[0])
        finally:
            for future in self.in_flight:
                future.cancel()

    def _top_up(self) -> bool:
        """Submits what there is room for. False when all is done."""
        if time.monotonic() > self.counted + RECOUNT_SECONDS:
            # A cluster grows and shrinks. One that is gone fails its futures, which is reported in their place.
            try:
                self.workers, self.counted = self.count_workers(), time.monotonic()
            except Exception:
                self.counted = float("inf")
        room = BATCHES_A_WORKER * max(self.workers, 1)
        while len(self.in_flight) < room and not self.suspects:
            # Batches shrink towards the end, so that the workers finish together.
            size = self.size if self.total is None else min(self.size, (self.total - self.taken) // (2 * room))
            if not (batch := list(itertools.islice(self.waiting, max(size, 1)))):
                break
            self._submit(batch)
            self.taken += len(batch)
        return bool(self.in_flight)

    def _submit(self, batch: Batch) -> Future[list[ScenarioResult]]:
        try:
            future = self.executor.submit(self.task.run_batch, [scenario for _, scenario in batch])
        except Exception as error:
            if isinstance(error, RuntimeError) and not self.taken:
                # The executor was shut down or broken before the sweep began.
                raise
            future = Future()
            future.set_exception(error)
        self.in_flight[future] = batch
        return future

    def _results(self, future: Future[list[ScenarioResult]]) -> list[ScenarioResult] | BaseException:
        try:
            return future.result()
        except Exception as error:
            return error

    def _resize(self, results: list[ScenarioResult]) -> None:
        seconds = sum(result.seconds for result in results) / len(results)
        self.size = max(1, int(min(BATCH_SECONDS / max(seconds, 1e-9), 4 * len(results), LARGEST_BATCH)))
