"""The `cplex` backend: CPLEX in this process, through its Python package.

`_backend.py` names its options, and `_session.py` loads the problem and reads the answer.
"""

from linform.backends.cplex._backend import backend

__all__ = ["backend"]
