"""The solvers, behind one contract.

Start with `_contract.py`, which says what a backend is given and gives back; `_registry.py` finds one by name. Each
solver has a folder. `_pipeline/` runs them, `_proof/` checks their answers, and `_diagnosis/` explains those.
"""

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
