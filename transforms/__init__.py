"""The matrix forms, and the rewrites between them. Every other layer builds on this one.

Start with `_forms.py` for the data and `_step.py` for how a rewrite is undone. `_rewrites/` holds the rewrites, and
`_chains.py` the order in which they lead to each form. `_functions/` turns abs, max and their kin into rows.
"""

from linform.transforms import _dual, _forms
from linform.transforms._forms import LP

__all__ = ["LP"]

_forms.METHODS["dual"] = _dual.dual_of
