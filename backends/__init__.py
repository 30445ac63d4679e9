"""The solvers, behind one contract."""

from linform.backends._contract import Answer, Backend, Capabilities, Settings, Status
from linform.backends._pipeline.result import Result
from linform.backends._pipeline.solve import solve
from linform.backends._registry import available_backends, register_backend

__all__ = [
    "Answer",
    "Backend",
    "Capabilities",
    "Result",
    "Settings",
    "Status",
    "available_backends",
    "register_backend",
    "solve",
]
