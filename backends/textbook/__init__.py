"""The `textbook` backend: the vertex method, Khachiyan's and Karmarkar's, with exact answers and a trace.

Start with `_method.py`, the two phases of the vertex method, which pivot on a `_vertex.py` and write a `_trace.py`.
`_ellipsoid.py` and `_karmarkar.py` each get near the optimum of a `_polytope.py`, `_rounding.py` makes that exact, and
`_polynomial.py` joins those parts. `_backend.py` converts between floats and fractions.
"""

from linform.backends.textbook._backend import TextbookBackend as _TextbookBackend
from linform.backends.textbook._trace import Ellipsoid, InteriorPoint, Pivot, Trace

backend = _TextbookBackend()

__all__ = ["Ellipsoid", "InteriorPoint", "Pivot", "Trace", "backend"]
