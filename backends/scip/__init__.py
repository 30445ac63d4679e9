"""The `scip` backend: SCIP in this process, through PySCIPOpt.

`_backend.py` names its options. `_session.py` runs branch and cut on what `_problem.py` loads, and leaves an LP to
`_linear.py`.
"""

from linform.backends.scip._backend import backend

__all__ = ["backend"]
