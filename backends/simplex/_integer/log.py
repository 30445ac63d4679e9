"""The progress table that `verbose` prints."""

import math
import time

from linform.backends.simplex._integer import parameters


class Log:
    """Prints a line for each event, and otherwise one a second. The clock decides only what is printed."""

    def __init__(self, enabled: bool) -> None:
        self.enabled = enabled
        self.started = self.printed = time.monotonic()
        self.lines = 0
        # The nodes that workers have solved, which the search itself does not count.
        self.other_nodes = 0

    def say(self, words: str) -> None:
        if self.enabled:
            print(words, flush=True)

    def progress(self, event: str, nodes: int, waiting: int, iterations: int, objective: float, bound: float) -> None:
        now = time.monotonic()
        if not self.enabled or (not event and now < self.printed + parameters.LOG_SECONDS):
            return
        if self.lines % parameters.LOG_LINES == 0:
            self.say(
                f"{'nodes':>9}{'open':>9}{'iterations':>12}{'incumbent':>18}{'bound':>18}{'gap':>10}{'seconds':>9}"
            )
        self.printed, self.lines = now, self.lines + 1
        gap = 0.0 if objective == bound else (objective - bound) / abs(objective) if objective else math.inf
        share = f"{gap:.2%}" if math.isfinite(objective) and gap < parameters.LOG_LARGEST_GAP else "-"
        best, least = (f"{value:.10g}" if math.isfinite(value) else "-" for value in (objective, bound))
        seconds, nodes = now - self.started, nodes + self.other_nodes
        self.say(
            f"{nodes:>9}{waiting:>9}{iterations:>12}{best:>18}{least:>18}{share:>10}{seconds:>9.2f}  {event}".rstrip()
        )
