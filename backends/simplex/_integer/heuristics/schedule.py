"""How the work is divided: between the proof and the heuristics, and among the heuristics."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from linform.backends.simplex._integer import parameters


class Schedule:
    """The dives' share of the work, which rises with each success and falls with each failure. Outlives restarts."""

    def __init__(self) -> None:
        self.share = parameters.DIVE_SHARE
        # The reading of the work counter from which the next run is due.
        self.due = 0.0
        self.runs = 0
        self.work = 0.0

    def record(self, start: float, end: float, improved: bool, needed: bool) -> None:
        """Notes a run between two readings of the work counter. `needed` says that there is no good incumbent yet."""
        self.runs += 1
        self.work += end - start
        if improved:
            self.share = min(parameters.SUCCESS_FACTOR * self.share, parameters.LARGEST_SHARE)
        else:
            self.share = max(parameters.FAILURE_FACTOR * self.share, parameters.LEAST_SHARE)
        self.due = end + (end - start) / max(self.share, parameters.URGENT_SHARE * needed)


class Allowance:
    """The work that the heuristics may still spend. They earn a share of the proof's work, and a bonus for each gain.

    The share grows with the gap, and with the age of the search, since one that has lasted long will last longer. It
    falls while the heuristics find nothing, and when the bound rises fast enough to close the gap soon.
    """

    def __init__(self) -> None:
        self.balance = 0.0
        # The heuristics' work in all, and since their last gain.
        self.work = self.barren = 0.0
        # The proof's work at each call of `earn`, and the bound that it had reached.
        self.proof_work, self.bounds = [0.0], [-math.inf]

    def earn(self, spent: float, best: float, bound: float) -> None:
        """Takes note of the search's work so far, that of the heuristics included."""
        proof_work = spent - self.work
        if proof_work > self.proof_work[-1]:
            self.balance += (proof_work - self.proof_work[-1]) * self._share(spent, best, bound)
            self.proof_work.append(proof_work)
            self.bounds.append(bound)

    def _share(self, spent: float, best: float, bound: float) -> float:
        age = spent / (spent + parameters.MATURE_WORK)
        fresh = parameters.BARREN_WORK / (parameters.BARREN_WORK + self.barren)
        if best == math.inf:
            return parameters.BLIND_SHARE * math.sqrt(age * fresh)
        gap = parameters.UNKNOWN_GAP if bound == -math.inf else relative(best, bound)
        share = min(parameters.GAP_SHARE * math.sqrt(gap), parameters.WIDE_GAP_SHARE) * age * fresh
        earlier = self.bounds[bisect_left(self.proof_work, self.proof_work[-1] / 2)]
        if earlier > -math.inf and bound - earlier > parameters.CLOSING_RISE * (best - bound):
            share *= parameters.CLOSING_FACTOR
        return max(share, parameters.LEAST_SHARE)

    def pay(self, work: float, gain: float, spent: float, rooted: bool) -> None:
        """Takes note of a turn. No bonus may starve the proof, least of all the root, which guides the best turns."""
        self.work += work
        self.barren = (self.barren + work) * max(1.0 - gain / parameters.FULL_GAIN, 0.0)
        room = max(parameters.LARGEST_BONUS * spent - self.balance, 0.0)
        self.balance += min(parameters.BONUS * gain * spent, room) - work
        most = parameters.MOST_HEURISTIC_SHARE if rooted else parameters.MOST_SHARE_BEFORE_ROOT
        self.balance = min(self.balance, most * (spent - self.work) - self.work)


@dataclass(eq=False)
class Arm:
    """A heuristic that takes turns, as an arm of a bandit."""

    is_ready: Callable[[], bool]
    take_turn: Callable[[], object]
    # Its work so far, each turn's divided by the weight that it then had. The arm with the least goes next.
    used: float = 0.0
    # The gains and the work of its turns, the recent ones counting most.
    gain: float = 0.0
    work: float = 1.0


class Bandit:
    """Divides the work in proportion to each arm's recent gain for its work, with a floor that keeps all in play."""

    def __init__(self, arms: list[Arm]) -> None:
        self.arms = arms

    def choose(self) -> Arm | None:
        chosen = min((arm for arm in self.arms if arm.is_ready()), key=lambda arm: arm.used, default=None)
        if chosen is not None:
            # An arm saves up no turns while it is not ready.
            for arm in self.arms:
                arm.used = max(arm.used, chosen.used)
        return chosen

    def record(self, chosen: Arm, work: float, gain: float) -> None:
        work = max(work, parameters.LEAST_TURN_WORK)
        chosen.gain = parameters.ARM_MEMORY * chosen.gain + gain
        chosen.work = parameters.ARM_MEMORY * chosen.work + work
        best = max((arm.gain / arm.work for arm in self.arms if arm.is_ready()), default=0.0)
        merit = min(chosen.gain / chosen.work / (best + parameters.LEAST_GAIN_RATE), 1.0)
        chosen.used += work / (parameters.LEAST_ARM_WEIGHT + merit)


def gain_of(before: float, after: float, bound: float) -> float:
    """How much of the gap, or of the objective if that is more, a new incumbent has saved: from 0 to 1."""
    if after >= before:
        return 0.0
    if before == math.inf:
        return parameters.FULL_GAIN
    return max(relative(before, after), (before - after) / (before - min(bound, after)))


def relative(high: float, low: float) -> float:
    return min((high - low) / max(abs(high), abs(low)), 1.0) if high > low else 0.0
