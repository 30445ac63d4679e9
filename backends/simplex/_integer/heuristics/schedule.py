"""When a heuristic runs: it gets a share of the work that rises with each success and falls with each failure."""

LEAST_SHARE, LARGEST_SHARE = 0.02, 0.2


class Schedule:
    """Outlives restarts."""

    def __init__(self, share: float) -> None:
        self.share = share
        # The reading of the work counter from which the next run is due.
        self.due = 0.0
        self.runs = 0
        self.work = 0.0

    def record(self, start: float, end: float, improved: bool, needed: bool) -> None:
        """Notes a run between two readings of the work counter. `needed` says that there is still no incumbent."""
        self.runs += 1
        self.work += end - start
        self.share = min(1.5 * self.share, LARGEST_SHARE) if improved else max(0.8 * self.share, LEAST_SHARE)
        self.due = end + (end - start) / max(self.share, 0.2 * needed)
