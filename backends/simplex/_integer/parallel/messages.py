"""What the supervisor and a worker send each other. Points and bounds are in the columns of the job that they name."""

import pickle
from dataclasses import dataclass
from typing import IO, TypeAlias

from linform.backends.simplex._integer.common.choices import Choices
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.symmetry.group import Group
from linform.backends.simplex._integer.tree.nodes import Subtree
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats, Indices, Integers, Mask, Sparse

# Their places in the supervisor's pool, their rows and their limits.
Cuts: TypeAlias = tuple[Indices, Sparse, Floats]


@dataclass(kw_only=True)
class Job:
    """The supervisor's root as it stands. It replaces the worker's last job."""

    job: int
    # Whether the worker takes nodes from the supervisor's tree. If not, it searches by itself, for the sake of points.
    shared: bool
    lp: General
    whole: Mask
    choices: Choices | None
    cuts: Cuts
    basis: tuple[Codes, Codes] | None
    history: Floats
    options: Options
    safe: bool
    seed: int
    # The supervisor's work so far.
    spent: float
    # The incumbent, and the size of the costs in the problem as given.
    objective: float
    x: Floats | None
    unit: float


@dataclass
class Found:
    """A better point. A worker sends it before anything that it concludes from it."""

    job: int
    objective: float
    x: Floats


@dataclass
class Loan:
    """An open node with its basis, and the lender's cuts, which the basis has its last codes for."""

    subtree: Subtree
    basis: tuple[Codes, Codes] | None
    cuts: Indices


@dataclass(kw_only=True)
class Turn:
    """An exchange of nodes and branching history. The two sides take turns, so each has seen all that it answers."""

    job: int
    loans: list[Loan]
    history: tuple[Integers, Floats]
    # The least bound of the nodes that the sender keeps, and their number.
    least: float
    waiting: int
    # From the supervisor: the bound that would close the gap, and the group of symmetries if it is new.
    enough: float = 0.0
    group: Group | None = None
    # Also from the supervisor, if its cuts have changed: the places of all, and the rows of the new ones.
    cuts: tuple[Indices, Cuts] | None = None
    # From a worker: what it has done since its last turn.
    nodes: int = 0
    iterations: int = 0


@dataclass
class Ended:
    """A worker has given up its job and its nodes, having proved this bound for the whole problem.

    Job 0 is to start up.
    """

    job: int
    bound: float


Message: TypeAlias = Job | Found | Turn | Ended


def packed(message: Message) -> bytes:
    return pickle.dumps(message, pickle.HIGHEST_PROTOCOL)


def receive(pipe: IO[bytes]) -> Message | None:
    """The next message, or None once the other side is gone."""
    try:
        message: Message = pickle.load(pipe)
    except Exception:
        # A message that is cut short can fail in any way.
        return None
    return message
