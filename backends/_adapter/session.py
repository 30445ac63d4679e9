"""What each solver supplies for one solve."""

import abc
import contextlib
from collections.abc import Mapping
from typing import Any, ClassVar

from linform.backends._adapter.arrays import Arrays
from linform.backends._contract import Answer, Settings
from linform.transforms._types import Codes, Floats


class Session(abc.ABC):
    """One problem in a solver. Whatever it takes, it puts on `cleanup`, which is unwound however the solve ends."""

    # What the solver's package raises.
    errors: ClassVar[tuple[type[Exception], ...]] = ()

    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        self.cleanup, self.settings = cleanup, settings
        # A hint for the first run: the codes of the columns and the rows, or a value or NaN for each column.
        self.basis: tuple[Codes, Codes] | None = None
        self.start: Floats | None = None

    @staticmethod
    def explain(error: Any) -> tuple[str, bool]:
        """The vendor's code and words for one of `errors`, and whether it is about the licence."""
        return str(error), False

    @abc.abstractmethod
    def defaults(self) -> Mapping[str, Any]:
        """Each option by the solver's own spelling, with a value of its type."""

    @abc.abstractmethod
    def set(self, name: str, value: Any) -> None:
        """Sets an option, before `load` or between two runs."""

    def check(self, name: str, value: Any) -> None:
        """Raises ValueError, or one of `errors`, for a value of the right type that the option does not take."""
        self.set(name, value)

    @abc.abstractmethod
    def load(self, arrays: Arrays) -> None:
        """Passes the problem, and `basis` or `start`."""

    @abc.abstractmethod
    def run(self) -> Answer:
        """Solves within the time left. A stop that was asked for may be called `interrupted`, whatever its reason."""
