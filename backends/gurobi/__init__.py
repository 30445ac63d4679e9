"""The `gurobi` backend: Gurobi in this process, through gurobipy.

`_backend.py` names its options, and `_session.py` loads the problem and reads the answer.
"""

from linform.backends.gurobi._backend import backend

__all__ = ["backend"]
