"""When a heuristic runs: it gets a share of the work that rises with each success and falls with each failure."""

from linform.backends.simplex._integer import parameters


class Schedule:
    """Outlives restarts."""

    def __init__(self, share: float, largest: float = parameters.LARGEST_SHARE) -> None:
        self.share, self.largest = share, largest
        # The reading of the work counter from which the next run is due.
        self.due = 0.0
        self.runs = 0
        self.work = 0.0

    def record(self, start: float, end: float, improved: bool, needed: bool) -> None:
        """Notes a run between two readings of the work counter. `needed` says that there is no good incumbent yet."""
        self.runs += 1
        self.work += end - start
        if improved:
            self.share = min(parameters.SUCCESS_FACTOR * self.share, self.largest)
        else:
            self.share = max(parameters.FAILURE_FACTOR * self.share, parameters.LEAST_SHARE)
        self.due = end + (end - start) / max(self.share, parameters.URGENT_SHARE * needed)
