"""Implied-bound cuts: if b = 0 forces x ≤ u while x ≤ U always, then x ≤ u + (U − u)·b."""

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.propagation.implications import Implications


def separate_implied_bounds(implications: Implications, pool: Pool) -> None:
    for bound in range(implications.bounds):
        if implications.violation(bound) > parameters.IMPLIED_BOUND_VIOLATION:
            pool.add_literal(implications.literal[bound], -1.0)
            pool.add(implications.switch[bound], implications.slope[bound])
            pool.finish(-implications.constant[bound])
