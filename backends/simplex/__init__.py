"""The `simplex` backend: a sparse revised simplex method, with branch and cut for integer variables."""

from linform.backends.simplex._backend import SimplexBackend as _SimplexBackend

backend = _SimplexBackend()

__all__ = ["backend"]
