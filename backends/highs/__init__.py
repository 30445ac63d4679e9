"""The `highs` backend: HiGHS in this process, through highspy."""

from linform.backends.highs._backend import HighsBackend as _HighsBackend

backend = _HighsBackend()

__all__ = ["backend"]
