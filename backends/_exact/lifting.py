"""Solves a whole-number system Mx = b exactly with floating-point factors (Wan's numeric lifting).

Each step solves for the exact residual r in floats, keeps the leading bits z of 2ˢM⁻¹r, and goes on with 2ˢr − Mz,
which is whole and stays small. The steps spell out x in binary, and continued fractions find its denominator. Unlike
rational elimination, no step works on long numbers, so it suits a matrix whose factors fill in.
"""

import math
from typing import Any

import numpy as np
import scipy.sparse
from gmpy2 import gcd, mpq, mpz

from linform.backends._exact.budget import Budget
from linform.backends._proof.rational import ONE, ZERO, Number, Numbers, Rationals, objects

# The bits of each z. Rounding errors then leave residuals about as large as the entries of M.
DIGIT_BITS = 48
# Residuals below this are computed modulo 2⁶⁴, where overflow on the way does no harm.
MACHINE_LIMIT = 2**55
# A step that gains fewer bits shows that the matrix is too ill conditioned.
LEAST_GAIN = 3
# A rough solution has this many bits after the point.
ROUGH_BITS = 256
# A fraction is believed, and then checked, when it fits this many bits better than chance would.
EVIDENCE_BITS = 24
# The precision grows by this factor between two attempts to find the fractions.
GROWTH = 1.25


class IllConditioned(Exception):
    """Floating-point factors are of no use for this matrix."""


class Lifting:
    """One square matrix, given by its entries. Its transpose takes another."""

    def __init__(self, rows: Any, columns: Any, entries: Numbers, size: int, budget: Budget) -> None:
        from scipy.sparse.linalg import splu

        order = np.argsort(rows, kind="stable")
        rows, self.index, entries = rows[order], columns[order], entries[order]
        if not (counts := np.bincount(rows, minlength=size)).all():
            raise IllConditioned
        self.start, self.budget = np.cumsum(counts) - counts, budget
        self.divisors = objects(gcd(ZERO, *row) for row in np.split(entries, self.start[1:]))
        self.entries = entries // self.divisors[rows]
        try:
            values = self.entries.astype(np.float64)
            self.norms = np.add.reduceat(np.abs(values), self.start)
            self.factors = splu(scipy.sparse.csc_array((values / self.norms[rows], (rows, self.index)), (size, size)))
        except (OverflowError, RuntimeError) as error:
            raise IllConditioned from error
        self.machine_entries = self.entries.astype(np.int64) if self.norms.max() < MACHINE_LIMIT else None

    def solve(self, sides: Rationals, rough: bool) -> Rationals:
        divided = Rationals.of(map(mpq, sides.numerators, self.divisors))
        try:
            with np.errstate(all="ignore"):
                x = self._lift(divided.numerators, rough)
        except OverflowError as error:
            raise IllConditioned from error
        return Rationals(x.numerators, x.denominator * divided.denominator * sides.denominator)

    def _lift(self, sides: Numbers, rough: bool) -> Rationals:
        # By Hadamard's bound on the determinant, this precision must do.
        enough = 2 * GROWTH * (np.log2(self.norms).sum() + ROUGH_BITS)
        residual: Any = sides
        known, bits, goal = np.full(len(sides), ZERO, dtype=object), 0, float(ROUGH_BITS)
        while True:
            digits = []
            while bits < goal and residual.any():
                residual, z, shift = self._step(residual, first=not bits)
                digits.append((z, shift))
                bits += shift
            if digits:
                new, shift = _concatenated(digits)
                known = (known << shift) + new
            if rough or not residual.any():
                return Rationals(known, ONE << bits)
            x = _reconstructed(known, bits, self.budget)
            if x is not None and (self._times(x.numerators) == sides * np.array(x.denominator, dtype=object)).all():
                return x
            if bits > enough:
                raise IllConditioned
            goal = GROWTH * bits

    def _step(self, residual: Any, first: bool) -> tuple[Any, Any, int]:
        """The next residual, z and s. A large solution first takes steps with s = 0 and long numbers in z."""
        floats = residual.astype(np.float64)
        if residual.dtype == object and self.machine_entries is not None and np.abs(floats).max() < MACHINE_LIMIT:
            residual = residual.astype(np.int64)
        x = self.factors.solve(floats / self.norms)
        largest = float(np.abs(x).max())
        shift = min(DIGIT_BITS - math.frexp(largest)[1], DIGIT_BITS)
        if not math.isfinite(largest) or (shift < LEAST_GAIN and not first):
            raise IllConditioned
        z = np.rint(np.ldexp(x, shift)).astype(np.int64)
        if residual.dtype != object and shift >= 0:
            self.budget.spend(self.factors.nnz / 100 + len(z) / 4)
            return (residual << shift) - np.add.reduceat(self.machine_entries * z[self.index], self.start), z, shift
        self.budget.spend(len(self.entries) / 2)
        long = z.astype(object) << max(0, -shift)
        following = (residual.astype(object) << max(0, shift)) - self._times(long)
        if shift <= 0 and not np.abs(following.astype(np.float64) / self.norms).max() < largest / 2**DIGIT_BITS * 2**16:
            raise IllConditioned
        return following, long, max(0, shift)

    def _times(self, x: Numbers) -> Numbers:
        product: Numbers = np.add.reduceat(self.entries * x[self.index], self.start)
        return product


def _concatenated(digits: list[tuple[Any, int]]) -> tuple[Numbers, int]:
    """The number that the digits spell and its length, by halves, which keeps most operands short."""
    if len(digits) == 1:
        return digits[0][0].astype(object), digits[0][1]
    (high, first), (low, second) = _concatenated(digits[: len(digits) // 2]), _concatenated(digits[len(digits) // 2 :])
    return (high << second) + low, first + second


def _reconstructed(known: Numbers, bits: int, budget: Budget) -> Rationals | None:
    """The fractions near known / 2^bits, if they show yet. Most entries share the denominator of the first few."""
    denominator, unit = ONE, ONE << bits
    half = unit >> 1
    numerators = []
    for value in known.tolist():
        product = value * denominator + half
        miss = (product & (unit - 1)) - half
        if abs(miss) > denominator << DIGIT_BITS:
            room = (bits - denominator.bit_length() - DIGIT_BITS - EVIDENCE_BITS) // 2
            factor = _denominator(abs(miss), unit, denominator << DIGIT_BITS, room, budget)
            if factor is None:
                return None
            denominator *= factor
            product = value * denominator + half
        numerators.append((product >> bits, denominator))
        budget.spend(1 + bits / 500)
    return Rationals(objects(top * (denominator // bottom) for top, bottom in numerators), denominator)


def _denominator(value: Number, unit: Number, error: Number, most_bits: int, budget: Budget) -> Number | None:
    """The least q that brings q·value within q·error of a multiple of `unit`, by Euclid's algorithm."""
    before, remainder, earlier, factor = unit, mpz(value), ZERO, ONE
    error_bits = error.bit_length()
    while (length := factor.bit_length()) <= most_bits:
        if remainder.bit_length() < length + error_bits:
            return factor
        quotient, rest = divmod(before, remainder)
        before, remainder, earlier, factor = remainder, rest, factor, earlier + quotient * factor
        budget.spend(2)
    return None
