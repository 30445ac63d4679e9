"""The `glpk` backend: GLPK in this process, through swiglpk.

`_backend.py` names its options. `_session.py` loads the problem, `_linear.py` and `_integer.py` solve it, and
`_library.py` keeps an error in GLPK from ending the process.
"""

from linform.backends.glpk._backend import backend

__all__ = ["backend"]
