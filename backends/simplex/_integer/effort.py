"""What a solve has spent, and whether it may go on."""

from dataclasses import dataclass

from linform.backends._contract import Settings, Status

UNLIMITED = 2**31 - 1


@dataclass(slots=True)
class Effort:
    """Shared by a search and the searches that its heuristics start.

    `work` counts about one unit per nonzero touched. Every budget is set in work and none in seconds, so a run repeats
    exactly.
    """

    settings: Settings
    iteration_limit: float
    iterations: int = 0
    work: float = 0.0

    def stop(self) -> Status | None:
        """The reason to stop now, if there is one."""
        return Status.iteration_limit if self.iterations >= self.iteration_limit else self.settings.stop()

    def allowance(self, wanted: int = UNLIMITED) -> int:
        """As many of the wanted iterations as the limit leaves."""
        return int(max(0, min(wanted, self.iteration_limit - self.iterations)))
