"""The solvers, behind one contract."""

from linform.backends._contract import Answer, Backend, Capabilities, Settings, Status

__all__ = ["Answer", "Backend", "Capabilities", "Settings", "Status"]
