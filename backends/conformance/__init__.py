"""The tests that every backend must pass. They need no test framework.

Call `check(backend)`, run `python -m linform.backends.conformance NAME`, or give pytest one test for each of `CASES`.
No case is skipped: where a backend declares that it lacks a capability, the case checks that the request is refused.
"""

from collections.abc import Iterable

from linform.backends._contract import Backend
from linform.backends._registry import find_backend
from linform.backends.conformance import _arguments, _discrete, _integer, _linear
from linform.backends.conformance._subject import Subject
from linform.transforms._errors import UnknownNameError
from linform.transforms._spelling import suggestion

__all__ = ["CASES", "check"]

_CASES = {case.__name__: case for module in (_linear, _integer, _arguments, _discrete) for case in module.CASES}

# The names of the cases.
CASES = tuple(_CASES)


def check(backend: str | Backend, cases: str | Iterable[str] = CASES) -> None:
    """Runs the cases on a backend, given by name or as an object. An AssertionError lists each one that failed."""
    subject = Subject(find_backend(backend)[1])
    names = [cases] if isinstance(cases, str) else list(cases)
    for name in names:
        if name not in _CASES:
            raise UnknownNameError(f"There is no conformance case {name!r}. {suggestion(name, CASES)}")
    failures: dict[str, Exception] = {}
    for name in names:
        try:
            _CASES[name](subject)
        except Exception as error:
            failures[name] = error
    if failures:
        lines = [f"  {name}: {type(error).__name__}: {error}" for name, error in failures.items()]
        summary = "\n".join([f"{len(failures)} of {len(names)} conformance cases failed:", *lines])
        raise AssertionError(summary) from next(iter(failures.values()))
