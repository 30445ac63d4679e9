"""Presolve: makes a problem smaller before it is solved. Postsolve restores the original's solution afterwards.

Start at `presolved`, the way in and out. `driver` orders the `rules`, which reduce the problem in `state` and are
undone from the stack in `postsolve`. `parameters` holds every tolerance and limit. `folding` is a step apart, which
finds alike rows and columns by a `partition` of the problem's `graph`.
"""

from linform.backends.simplex._lp.presolve.folding import Folded, fold
from linform.backends.simplex._lp.presolve.presolved import Presolved, presolve, presolve_integer
from linform.backends.simplex._lp.presolve.rules.implied_integer import find_implied_integers

__all__ = ["Folded", "Presolved", "find_implied_integers", "fold", "presolve", "presolve_integer"]
