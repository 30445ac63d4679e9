"""The progress log of an LP solve."""

import time
from collections.abc import Callable

from linform.backends._contract import Settings, Status
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General


class Log:
    """Prints each stage, and stands in for `settings.stop` to print the progress within one."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.began = time.monotonic()
        self.due = self.began
        self.engine: Engine | None = None
        self.offset = 0.0
        self.earlier_stages = self.earlier_iterations = 0

    def say(self, words: str) -> None:
        print(words, flush=True)

    def describe(self, title: str, lp: General) -> None:
        self.say(f"{title}: {len(lp.row_lb):,} rows, {len(lp.c):,} columns, {lp.A.nnz:,} nonzeros")

    def follow(self, engine: Engine, offset: float, earlier_iterations: int) -> Callable[[], Status | None]:
        """The function for the engine to watch."""
        self.engine, self.offset = engine, offset
        self.earlier_iterations = self.earlier_stages + earlier_iterations - engine.iterations
        self.due = time.monotonic()
        return self.poll

    def poll(self) -> Status | None:
        if self.engine is not None and (now := time.monotonic()) >= self.due:
            self.due = now + parameters.LOG_INTERVAL
            method, phase, iterations, factorisations, repairs, objective, infeasibility = self.engine.progress()
            self.say(
                f"  {self.earlier_iterations + iterations:>9,} iterations  {method:>6} phase {phase}  "
                f"objective {objective + (self.offset if phase == 2 else 0.0):< 17.10g}  "
                f"infeasibility {infeasibility:.1e}  {factorisations:>5,} factorisations  {now - self.began:.1f} s"
                + (f"  singular bases repaired: {repairs}" if repairs else "")
            )
        return self.settings.stop()

    def seconds(self) -> float:
        return time.monotonic() - self.began

    def interior_step(self, iterations: int, primal: float, dual: float, error: float) -> None:
        self.say(
            f"  {iterations:>9,} interior-point iterations  objective {primal:< 17.10g}  "
            f"dual {dual:< 17.10g}  error {error:.1e}  {self.seconds():.1f} s"
        )

    def finish(self, status: Status, iterations: int) -> None:
        self.say(f"Result: {status} after {iterations:,} iterations and {self.seconds():.3f} s")
