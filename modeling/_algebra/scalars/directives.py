"""Stands in for the `cython` module where that is not installed, for the directives that a header cannot carry."""

from collections.abc import Callable
from typing import TypeVar

Class = TypeVar("Class")


def cclass(cls: Class) -> Class:
    """Compiled, makes a class an extension type, which the other directives need."""
    return cls


def no_gc(cls: Class) -> Class:
    """Compiled, hides a class's instances from the cycle collector."""
    return cls


def freelist(size: int) -> Callable[[Class], Class]:
    """Compiled, keeps this many dead instances for reuse."""
    return lambda cls: cls
