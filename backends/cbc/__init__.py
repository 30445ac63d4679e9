"""The `cbc` backend: CBC, run in a child process on our own MPS.

Start with `_backend.py`. `_finding.py` chooses the CBC, and `_launcher.py` makes a program of one that is a library.
`_options.py` words the command, `_program.py` runs it in a `_workspace.py`, and `_reading.py` reads the answer.
`_parameters.py` holds the tolerances.
"""

from linform.backends.cbc._backend import CbcBackend as _CbcBackend

backend = _CbcBackend()

__all__ = ["backend"]
