"""The `textbook` backend: the vertex method in exact fractions, with a record of every pivot.

Start with `_method.py`, the two phases, which pivot on a `_vertex.py` and write a `_trace.py`. `_backend.py` converts
between floats and fractions.
"""

from linform.backends.textbook._backend import TextbookBackend as _TextbookBackend
from linform.backends.textbook._trace import Pivot, Trace

backend = _TextbookBackend()

__all__ = ["Pivot", "Trace", "backend"]
