"""The rewrite that joins the halves x⁺ − x⁻ of a free integer, as a reduction of the search.

A problem can arrive with such halves in any form, as when it was written in standard form and read again.
"""

from dataclasses import dataclass

import numpy as np

from linform.transforms._forms import General
from linform.transforms._rewrites.join_integers import JoinedIntegers, join_split_integers
from linform.transforms._types import Floats, Integers


@dataclass
class Joined:
    lp: General
    step: JoinedIntegers

    @property
    def columns(self) -> Integers:
        return np.flatnonzero(self.step.kept)

    def recover(self, x: Floats) -> Floats:
        return self.step.recover_point(x)

    def restrict(self, x: Floats) -> Floats:
        return self.step.forward_point(x)


def join_halves(lp: General) -> Joined | None:
    """The problem with each pair of opposite non-negative integer columns as one free column, if it has any."""
    joined = join_split_integers(lp)
    if joined is lp:
        return None
    step = joined._steps[-1]
    assert isinstance(step, JoinedIntegers)
    return Joined(joined, step)
