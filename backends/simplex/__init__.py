"""The `simplex` backend: a sparse revised simplex method, with branch and cut for integer variables.

Start at `_backend`. Each layer imports only those after it: `_integer` (branch and cut), `_lp` (presolve and the choice
of method), `_revised` (the pivots), `_linalg` (the LU factors), `_parameters` (the tolerances).
"""

from linform.backends.simplex._backend import SimplexBackend as _SimplexBackend

backend = _SimplexBackend()

__all__ = ["backend"]
