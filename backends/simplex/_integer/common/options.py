"""What a search may do."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Options:
    gap: float
    node_limit: float = math.inf
    cuts: bool = True
    presolve: bool = True
    heuristics: bool = True
    # A search that a heuristic started ends at this reading of the work counter, and starts no others.
    work_limit: float = math.inf
    nested: bool = False
    # A search of a component or of the folded problem, which folds nothing further.
    apart: bool = False
    # A search for any point that beats the incumbent's objective, which ends at the first.
    refuting: bool = False
    # A search that follows another, and moves the origin to its incumbent.
    second: bool = False
    # Whether the root's relaxation is solved by the primal method. Nodes start dual feasible, and take the dual one.
    primal: bool = False
