"""The matrix forms, and the rewrites between them."""

from linform.transforms._forms import LP

__all__ = ["LP"]
