"""The `highs` backend: HiGHS in this process, through highspy.

Start with `_backend.py`. `_options.py` translates the arguments, and `_loading.py` passes the problem or its changes.
"""

from linform.backends.highs._backend import HighsBackend as _HighsBackend

backend = _HighsBackend()

__all__ = ["backend"]
