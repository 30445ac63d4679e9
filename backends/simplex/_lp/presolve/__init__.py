"""Presolve: makes a problem smaller before it is solved, and restores the original's solution afterwards.

Each rule has a file that holds the step and its inverse. `state` has what they work on, and `driver` their order.
"""

from linform.backends.simplex._lp.presolve.dualization import Dualized, presolve_linear
from linform.backends.simplex._lp.presolve.presolved import Presolved, presolve, presolve_integer

__all__ = ["Dualized", "Presolved", "presolve", "presolve_integer", "presolve_linear"]
