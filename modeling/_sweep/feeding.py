"""Feeds scenarios to an executor in batches, a few at a time. Where and when each runs is the executor's business."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, TypeAlias

from linform._algebra import messages
from linform._sweep.results import ScenarioResult
from linform._sweep.task import Task, failure
from linform.transforms._errors import BackendError, InvalidTypeError

# Each scenario with its position.
Batch: TypeAlias = list[tuple[int, Any]]
Pending: TypeAlias = Future[list[ScenarioResult]]

# A batch this long makes the few milliseconds that it takes to send negligible.
BATCH_SECONDS = 0.25
LARGEST_BATCH = 256
# A few quick scenarios say little about the rest, so a batch is at most this many times the last.
BATCH_GROWTH = 4
# One batch to work on and one waiting, so that no worker idles between two.
BATCHES_A_WORKER = 2
POLL_SECONDS = 2.0


class Pool:
    """A standard executor, or a Dask client behind the same interface."""

    def __init__(self, executor: Any) -> None:
        self.client: Any = None
        if (dask := sys.modules.get("distributed")) and isinstance(executor, dask.Client) and not executor.asynchronous:
            # An impure task is run even if an equal one was, and its arguments need no hashing.
            self.client, executor = executor, executor.get_executor(pure=False)
        if not isinstance(executor, Executor):
            raise InvalidTypeError(
                f"executor is {messages.brief(executor)}, but it must be a concurrent.futures executor, such as "
                "ProcessPoolExecutor(4), or a synchronous distributed.Client."
            )
        self.executor = executor
        self.count: int = getattr(executor, "_max_workers", None) or os.cpu_count() or 1
        self.counted = -math.inf

    def workers(self) -> int:
        """A cluster grows and shrinks, so it is counted again now and then."""
        if self.client is not None and not self.closed() and time.monotonic() > self.counted + POLL_SECONDS:
            # A cluster that does not answer fails its futures, and that is reported in their place.
            with contextlib.suppress(Exception):
                self.count = max(sum(self.client.nthreads().values()), 1)
            self.counted = time.monotonic()
        return self.count

    def closed(self) -> bool:
        return self.client is not None and self.client.status in ("closing", "closed", "failed")

    def wait(self, futures: Iterable[Pending]) -> set[Pending]:
        """Those that are done, once there are any. A closed client leaves its futures pending for ever."""
        while not (done := wait(futures, 0 if self.closed() else POLL_SECONDS, FIRST_COMPLETED).done):
            if self.closed():
                return set(futures)
        return done


class Feeder:
    """A batch fails as a whole when its worker dies or it cannot be sent. Its scenarios are then tried again one at a
    time, with nothing else in flight, so that only the one that causes it is reported.
    """

    def __init__(self, task: Task, executor: Any, scenarios: Iterator[Any], total: int | None) -> None:
        self.task, self.total = task, total
        self.pool = Pool(executor)
        self.waiting = enumerate(scenarios)
        self.in_flight: dict[Pending, Batch] = {}
        self.retries: deque[tuple[int, Any]] = deque()
        self.taken, self.size = 0, 1

    def run(self, deliver: Callable[[int, Any, ScenarioResult], None]) -> None:
        try:
            while self._top_up():
                for future in self.pool.wait(self.in_flight):
                    batch = self.in_flight.pop(future)
                    results = self._results(future)
                    if isinstance(results, BaseException):
                        self.retries.extend(batch)
                        continue
                    self._resize(results)
                    for (position, scenario), result in zip(batch, results, strict=True):
                        deliver(position, scenario, result)
                while self.retries and not self.in_flight:
                    retry = self.retries.popleft()
                    (future,) = self.pool.wait([self._submit([retry])])
                    results = self._results(future)
                    del self.in_flight[future]
                    deliver(*retry, failure(results) if isinstance(results, BaseException) else results[0])
        finally:
            for future in self.in_flight:
                future.cancel()

    def _top_up(self) -> bool:
        """Submits what there is room for. False when all is done."""
        room = BATCHES_A_WORKER * self.pool.workers()
        while len(self.in_flight) < room and not self.retries:
            # Batches shrink towards the end, so that the workers finish together.
            size = self.size if self.total is None else min(self.size, (self.total - self.taken) // (2 * room))
            if not (batch := list(itertools.islice(self.waiting, max(size, 1)))):
                break
            self._submit(batch)
            self.taken += len(batch)
        return bool(self.in_flight)

    def _submit(self, batch: Batch) -> Pending:
        try:
            future = self.pool.executor.submit(self.task.run_batch, [scenario for _, scenario in batch])
        except Exception as error:
            if not self.taken and (isinstance(error, RuntimeError) or self.pool.closed()):
                # The executor was shut down or broken before the sweep began.
                raise
            future = Future()
            future.set_exception(error)
        self.in_flight[future] = batch
        return future

    def _results(self, future: Pending) -> list[ScenarioResult] | BaseException:
        try:
            return future.result() if future.done() else BackendError("The Dask client closed during the sweep.")
        except Exception as error:
            return error

    def _resize(self, results: list[ScenarioResult]) -> None:
        seconds = sum(result.seconds for result in results) / len(results)
        fitting = BATCH_SECONDS / seconds if seconds else math.inf
        self.size = max(1, int(min(fitting, BATCH_GROWTH * len(results), LARGEST_BATCH)))
