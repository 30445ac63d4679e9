"""The `textbook` backend: the vertex method in exact fractions, with a record of every pivot."""

from linform.backends.textbook._backend import TextbookBackend as _TextbookBackend
from linform.backends.textbook._trace import Pivot, Trace

backend = _TextbookBackend()

__all__ = ["Pivot", "Trace", "backend"]
