"""The `cbc` backend: the CBC program, run as a subprocess on our own MPS.

Start with `_backend.py`. `_options.py` words the command, `_program.py` runs it, and `_reading.py` reads the answer.
`_parameters.py` holds the tolerances.
"""

from linform.backends.cbc._backend import CbcBackend as _CbcBackend

backend = _CbcBackend()

__all__ = ["backend"]
