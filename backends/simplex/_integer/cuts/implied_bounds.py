"""Implied-bound cuts: if b = 0 forces x ≤ u while x ≤ U always, then x ≤ u + (U − u)·b."""

from linform.backends.simplex._integer.cuts.implications import Implications
from linform.backends.simplex._integer.cuts.pool import Pool


def separate_implied_bounds(implications: Implications, pool: Pool) -> None:
    for bound in range(implications.bounds):
        if implications.violation(bound) > 1e-4:
            pool.add_literal(implications.literal[bound], -1.0)
            pool.add(implications.switch[bound], implications.slope[bound])
            pool.finish(-implications.constant[bound])
