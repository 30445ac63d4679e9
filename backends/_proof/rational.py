"""Rational numbers, and the one rule that turns a float into one: it means the shortest decimal that prints it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import lcm, mpq, mpz
from numpy.typing import NDArray

from linform.transforms._types import Codes, Floats

# An mpq or an mpz. Where a bound is absent, an infinite float.
Number: TypeAlias = Any
Numbers: TypeAlias = NDArray[np.object_]

ZERO, ONE = mpz(0), mpz(1)
# Up to this length, converting each number is quicker than finding the distinct ones first.
SHORT = 64


def rational(value: float) -> Number:
    """0.1 gives 1/10, and not the double nearest to it. An infinity stays as it is."""
    return mpq(repr(float(value))) if math.isfinite(value) else value


def rationals(values: Floats) -> Numbers:
    if len(values) <= SHORT:
        return objects(map(rational, values.tolist()))
    distinct, places = np.unique(values, return_inverse=True)
    return objects(map(rational, distinct.tolist()))[places]


def objects(values: Iterable[Number]) -> Numbers:
    return np.fromiter(values, dtype=object)


def fraction(value: Number) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def rational_of(value: Any) -> Number:
    """The way back from `fraction`."""
    return mpq(value.numerator, value.denominator)


def nearest(value: Number) -> float:
    """The nearest float, which is infinite beyond the range of floats."""
    return value if isinstance(value, float) else _quotient(int(value.numerator), int(value.denominator))


def float_above(value: Number) -> float:
    """The least float whose binary value is not below the number."""
    near = nearest(value)
    return near if near >= value else math.nextafter(near, math.inf)


def float_below(value: Number) -> float:
    return 0.0 - float_above(-value)


def floor(value: Number) -> Number:
    return value if isinstance(value, float) else value.numerator // value.denominator


def ceiling(value: Number) -> Number:
    return -floor(-value)


def _quotient(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


class Rationals:
    """A vector as whole numerators over one positive denominator, so that sums and products need no gcd."""

    __slots__ = ("denominator", "numerators")

    def __init__(self, numerators: Numbers, denominator: Number = ONE) -> None:
        self.numerators, self.denominator = numerators, denominator

    @classmethod
    def of(cls, values: Iterable[Number]) -> Rationals:
        pairs = [(value.numerator, value.denominator) for value in values]
        denominators = {denominator for _, denominator in pairs}
        common = lcm(ONE, *denominators)
        factors = {denominator: common // denominator for denominator in denominators}
        return cls(objects([numerator * factors[denominator] for numerator, denominator in pairs]), common)

    @classmethod
    def read(cls, values: Floats) -> Rationals:
        """From finite floats."""
        if len(values) <= SHORT:
            return cls.of(map(rational, values.tolist()))
        distinct, places = np.unique(values, return_inverse=True)
        return cls.of(map(rational, distinct.tolist())).take(places)

    @classmethod
    def zeros(cls, length: int) -> Rationals:
        return cls(np.full(length, ZERO, dtype=object))

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, place: int) -> Number:
        return mpq(self.numerators[place], self.denominator)

    def __neg__(self) -> Rationals:
        return Rationals(-self.numerators, self.denominator)

    def __sub__(self, other: Rationals) -> Rationals:
        mine, theirs, common = self._aligned(other)
        return Rationals(mine - theirs, common)

    def __matmul__(self, other: Rationals) -> Number:
        return mpq((self.numerators * other.numerators).sum(initial=ZERO), self.denominator * other.denominator)

    def _aligned(self, other: Rationals) -> tuple[Numbers, Numbers, Number]:
        common = lcm(self.denominator, other.denominator)
        return self._over(common), other._over(common), common

    def _over(self, denominator: Number) -> Numbers:
        if denominator == self.denominator:
            return self.numerators
        scaled: Numbers = self.numerators * np.array(denominator // self.denominator, dtype=object)
        return scaled

    def take(self, places: Any) -> Rationals:
        return Rationals(self.numerators[places], self.denominator)

    def joined(self, other: Rationals) -> Rationals:
        mine, theirs, common = self._aligned(other)
        return Rationals(np.concatenate((mine, theirs)), common)

    def replaced(self, places: Any, other: Rationals) -> Rationals:
        mine, theirs, common = self._aligned(other)
        mine = mine.copy()
        mine[places] = theirs
        return Rationals(mine, common)

    def scaled(self, factor: Number) -> Rationals:
        return Rationals(
            self.numerators * np.array(factor.numerator, dtype=object), self.denominator * factor.denominator
        )

    def signs(self) -> Codes:
        signs: Codes = (self.numerators > 0).view(np.int8) - (self.numerators < 0).view(np.int8)
        return signs

    def numbers(self) -> Numbers:
        return objects([mpq(numerator, self.denominator) for numerator in self.numerators.tolist()])

    def fractions(self) -> Numbers:
        return objects(map(fraction, self.numbers()))

    def floats(self) -> Floats:
        """The nearest floats."""
        denominator = int(self.denominator)
        return np.array([_quotient(int(top), denominator) if top else 0.0 for top in self.numerators.tolist()])
