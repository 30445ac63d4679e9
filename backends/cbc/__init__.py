"""The `cbc` backend: the CBC program, run as a subprocess on our own MPS."""

from linform.backends.cbc._backend import CbcBackend as _CbcBackend

backend = _CbcBackend()

__all__ = ["backend"]
