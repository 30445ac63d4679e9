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
