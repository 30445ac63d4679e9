"""Presolve: makes a problem smaller before it is solved. Postsolve restores the original's solution afterwards.

Start at `presolved`, the way in and out. `driver` orders the `rules`, which reduce the problem in `state` and are
undone from the stack in `postsolve`. `parameters` holds every tolerance and limit.
"""

from linform.backends.simplex._lp.presolve.presolved import Presolved, presolve, presolve_integer

__all__ = ["Presolved", "presolve", "presolve_integer"]
