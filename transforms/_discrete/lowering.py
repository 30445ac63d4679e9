"""Discrete structure  →  binaries and big-M rows. L and U are bounds that the problem's own bounds and rows imply.

x = 0 or l ≤ x ≤ u    l·z ≤ x ≤ min(u, U)·z, for a positive range
a set of order 1      L·z ≤ x ≤ U·z for each member, and Σz ≤ 1. A column has one z for all its sets and its range
a set of order 2      one y for each pair of neighbours, Σy ≤ 1, and a member's z is the sum of its two y
s = 1 ⇒ e ≤ u         e ≤ u + (U − u)·(1 − s), and likewise for a lower side
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np

from linform.transforms._discrete.extension import Extension
from linform.transforms._discrete.propagation import implied_bounds, rounded_up, safe_sums
from linform.transforms._discrete.structure import INDICATOR, SEMICONTINUOUS, SOS1, SOS2, Discrete, Indicators
from linform.transforms._errors import MissingBoundError
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers, Mask

# The share of its size, or of 1, that a side may lose when a big-M is added to it.
SIDE_ERROR = 1e-10
# What an exact rewrite adds to an implied bound, as a function's row may be a rounding though its numbers look whole.
EXACT_MARGIN = 1e-4


def missing_bound(need: str, variable: str, side: str) -> MissingBoundError:
    return MissingBoundError(
        f"{need}. That comes from the bounds and the constraints and is never guessed, and the variable {variable} "
        f"has no {'upper' if side == 'ub' else 'lower'} bound: give it one with {side}=, as tight as you know it."
    )


def lower_discrete(lp: General, keep: Collection[str] = (), partial: bool = False, exact: bool = False) -> General:
    """The problem with only the kinds of structure in `keep`; if `partial`, also with what has no big-M.

    If `exact`, it is the same problem in rational arithmetic too, which takes a further column for each indicator.
    """
    if (discrete := lp._discrete) is None or not discrete.counts().keys() - set(keep):
        return lp
    wanted = (
        np.full(len(discrete.semis.columns), SEMICONTINUOUS not in keep),
        np.where(discrete.sets.order == 1, SOS1 not in keep, SOS2 not in keep),
        np.full(len(discrete.indicators.rows), INDICATOR not in keep),
    )
    return lower_chosen(lp, wanted, partial, exact)


def lower_chosen(lp: General, wanted: tuple[Mask, Mask, Mask], partial: bool = False, exact: bool = False) -> General:
    """As `lower_discrete`, for the marked semicontinuous columns, sets and indicators."""
    discrete = lp._discrete or Discrete()
    rewrite = _Rewrite(lp, discrete, exact)
    unbounded = [chosen & endless for chosen, endless in zip(wanted, rewrite.unbounded(), strict=True)]
    if not partial:
        for error in rewrite.errors(*unbounded):
            raise error
    semis, sets, indicators = (chosen & ~endless for chosen, endless in zip(wanted, unbounded, strict=True))
    rewrite.state_choices(semis, sets)
    rewrite.state_indicators(indicators & ~rewrite.never)
    return rewrite.out.finished(discrete.only(~semis, ~sets, ~indicators))


class _Rewrite:
    def __init__(self, lp: General, discrete: Discrete, exact: bool) -> None:
        self.lp, self.discrete, self.exact, self.out = lp, discrete, exact, Extension(lp)
        self.lower, self.upper = implied_bounds(lp)
        if exact:
            margin = np.where(lp.integer, 0.0, EXACT_MARGIN)
            self.lower, self.upper = np.maximum(lp.lb, self.lower - margin), np.minimum(lp.ub, self.upper + margin)
        self.boxed = np.isfinite(self.lower) & np.isfinite(self.upper)
        columns, lower, upper = discrete.semis
        # A range that is empty or holds zero is all in the bounds. Nor is there a choice if zero is ruled out.
        self.never_zero = (self.lower[columns] > 0) | (self.upper[columns] < 0)
        self.has_gap = (lower <= upper) & ((lower > 0) | (upper < 0)) & ~self.never_zero
        self.binds = np.diff(discrete.sets.start) > discrete.sets.order
        # A condition that is settled needs no big-M either.
        indicators = discrete.indicators
        settled = self.lower[indicators.columns] == self.upper[indicators.columns]
        always = settled & (self.lower[indicators.columns] == indicators.values)
        self.never = settled & ~always
        least, greatest = self._ranges(indicators)
        self.least = np.where(always, indicators.lower, least)
        self.greatest = np.where(always, indicators.upper, greatest)

    def _ranges(self, indicators: Indicators) -> tuple[Floats, Floats]:
        """The least and the greatest value of each indicator's row."""
        entries, count = self.lp.A[indicators.rows].tocoo(), len(indicators.rows)
        ends = []
        for values, known in ((-entries.data, -indicators.least), (entries.data, indicators.greatest)):
            terms = values * np.where(values > 0, self.upper[entries.col], self.lower[entries.col])
            if self.exact:
                ends.append(rounded_up(np.minimum(safe_sums(terms, entries.row, count), known)))
            else:
                ends.append(np.minimum(np.bincount(entries.row, terms, count), known))
        return -ends[0], ends[1]

    def unbounded(self) -> tuple[Mask, Mask, Mask]:
        """Which semicontinuous columns, sets and indicators lack a big-M."""
        semis, sets, indicators = self.discrete.semis, self.discrete.sets, self.discrete.indicators
        loose = np.bincount(sets.owners(), ~self.boxed[sets.members], len(sets.rows)) > 0
        below = np.isfinite(indicators.lower) & np.isinf(self.least)
        above = np.isfinite(indicators.upper) & np.isinf(self.greatest)
        return self.has_gap & ~self.boxed[semis.columns], self.binds & loose, (below | above) & ~self.never

    def errors(self, semis: Mask, sets: Mask, indicators: Mask) -> Iterator[MissingBoundError]:
        discrete, names = self.discrete, self.lp._names

        def of_column(subject: str, column: int) -> MissingBoundError:
            side = "ub" if np.isinf(self.upper[column]) else "lb"
            return missing_bound(f"{subject} needs a big-M", names.column(column), side)

        for column in discrete.semis.columns[semis].tolist():
            yield of_column(f"The choice between zero and the range of {names.column(column)}", column)
        owners, members = discrete.sets.owners(), discrete.sets.members
        for entry in np.flatnonzero(sets[owners] & ~self.boxed[members]):
            yield of_column(f"The special ordered set {names.row(discrete.sets.rows[owners[entry]])}", members[entry])
        uppers = np.isfinite(discrete.indicators.upper) & np.isinf(self.greatest)
        sides = list(zip(discrete.indicators.rows[indicators].tolist(), uppers[indicators].tolist(), strict=True))
        yield from (missing_bound(*discrete.causes[side]) for side in sides if side in discrete.causes)
        for row, is_upper in sides:
            terms = self.lp.A[[row]]
            rising = (terms.data > 0) == is_upper
            entry = np.abs(np.where(rising, self.upper[terms.indices], self.lower[terms.indices])).argmax()
            variable, side = names.column(terms.indices[entry]), "ub" if rising[entry] else "lb"
            yield missing_bound(f"The indicator {names.row(row)} needs a big-M", variable, side)

    def state_choices(self, chosen_semis: Mask, chosen_sets: Mask) -> None:
        out, sets = self.out, self.discrete.sets
        columns, lower, upper = self.discrete.semis.only(chosen_semis & self.never_zero)
        out.lb[columns], out.ub[columns] = np.maximum(out.lb[columns], lower), np.minimum(out.ub[columns], upper)
        semis = self.discrete.semis.only(chosen_semis & self.has_gap)
        singles, doubles = (sets.only(chosen_sets & self.binds & (sets.order == order)) for order in (1, 2))
        out.row_ub[np.append(singles.rows, doubles.rows)] = 1.0

        # The values that a column may have when its binary is 1.
        least, most = np.minimum(self.lower, 0.0), np.maximum(self.upper, 0.0)
        lower, upper = least.copy(), most.copy()
        lower[semis.columns] = np.maximum(semis.lower, least[semis.columns])
        upper[semis.columns] = np.minimum(semis.upper, most[semis.columns])
        columns = np.union1d(semis.columns, singles.members)
        binaries = out.add_binaries(columns)
        self._tie(columns, -1 - columns, lower, upper, np.arange(len(columns)), binaries)
        out.add_terms(singles.rows[singles.owners()], binaries[np.searchsorted(columns, singles.members)], 1.0)

        owners, members = doubles.owners(), doubles.members
        pairs = np.flatnonzero(np.diff(owners) == 0)
        binaries = out.add_binaries(members[pairs], members[pairs + 1], sets=owners[pairs])
        self._tie(members, doubles.rows[owners], least, most, np.append(pairs, pairs + 1), np.tile(binaries, 2))
        out.add_terms(doubles.rows[owners[pairs]], binaries, 1.0)

    def _tie(
        self, columns: Integers, owners: Integers, lower: Floats, upper: Floats, places: Integers, binaries: Integers
    ) -> None:
        """Adds lower·z ≤ x ≤ upper·z for each column, whose z is the sum of the binaries that have its place."""
        out = self.out
        for ends, own, sides in ((lower, self.lp.lb, (0.0, np.inf)), (upper, self.lp.ub, (-np.inf, 0.0))):
            # Where the end and the column's own bound are both zero, the bound says it all.
            needed = (ends[columns] != 0) | (own[columns] != 0)
            rows = np.full(len(columns), -1)
            rows[needed] = out.add_rows(owners[needed], *sides)
            out.add_terms(rows[needed], columns[needed], 1.0)
            used = needed[places]
            out.add_terms(rows[places[used]], binaries[used], -ends[columns[places[used]]])

    def state_indicators(self, chosen: Mask) -> None:
        out, (rows, columns, values, lower, upper, *_) = self.out, self.discrete.indicators.only(chosen)
        # One row for each side, lower sides first. An indicator's first is in its own place, if that has no sides.
        is_upper, places = np.nonzero(np.isfinite([lower, upper]))
        is_upper = is_upper == 1
        sides = np.where(is_upper, upper[places], lower[places])
        extremes = np.where(
            is_upper, np.maximum(self.greatest[chosen][places], sides), np.minimum(self.least[chosen][places], sides)
        )
        big, switches, at_one = extremes - sides, columns[places], values[places] == 1
        # With 1 − s multiplied out, the side is only the difference of two larger numbers. A column for it is exact.
        lost = at_one & (np.abs(extremes - big - sides) > SIDE_ERROR * np.maximum(np.abs(sides), 1.0))
        apart = lost | self.exact
        offs = out.add_binaries(switches[apart], negated=at_one[apart])
        links = out.add_rows(rows[places[apart]], 1.0 * at_one[apart], 1.0 * at_one[apart])
        out.add_terms(links, offs, 1.0)
        out.add_terms(links, switches[apart], np.where(at_one[apart], 1.0, -1.0))
        switches[apart], at_one[apart] = offs, False

        sides, targets = np.where(at_one, extremes, sides), rows[places]
        floors, caps = np.where(is_upper, -np.inf, sides), np.where(is_upper, sides, np.inf)
        taken = (
            (is_upper & np.isfinite(lower[places]))
            | np.isfinite(out.row_lb[targets])
            | np.isfinite(out.row_ub[targets])
        )
        out.row_lb[targets[~taken]], out.row_ub[targets[~taken]] = floors[~taken], caps[~taken]
        targets[taken] = out.add_rows(targets[taken], floors[taken], caps[taken], targets[taken])
        out.add_terms(targets, switches, np.where(at_one, big, -big))
