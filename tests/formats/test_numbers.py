"""Our conversions between doubles and text, against Python's own."""

import math
from decimal import Decimal

import numpy as np

from linform.formats._decimal import parse, show

GENERATOR = np.random.default_rng(5)
COUNT = 4000
EDGES = [0.0, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 0.1, 1 / 3, 3.4e-6, 1e15, 1e22, 1e23, 2.0**53]
POWERS = [*(10.0**exponent for exponent in range(-125, 126)), *(2.0**exponent for exponent in range(-400, 400))]
VALUES = [
    *EDGES,
    *(math.nextafter(power, toward) for power in POWERS for toward in (0, power, math.inf)),
    *GENERATOR.integers(0, 0x7FF << 52, COUNT).view(float).tolist(),
    *(10 ** GENERATOR.uniform(-25, 25, COUNT)).tolist(),
    *(GENERATOR.integers(1, 10**6, COUNT) / 10.0 ** GENERATOR.integers(0, 12, COUNT)).tolist(),
]


def test_printing_gives_the_shortest_text_that_reads_back():
    for value in VALUES:
        ours, pythons = (len(Decimal(text).normalize().as_tuple().digits) for text in (show(value), repr(value)))
        assert (float(show(value)), ours) == (value, pythons)
        assert show(-value) == "-" + show(value)


def test_parsing_rounds_as_float_does():
    for value in VALUES:
        for text in (repr(value), f"{value:.12E}", f"{value:.17g}", f"{value:.25e}", f"{value:020.6f}"):
            assert parse(text) == float(text), text


def test_parsing_next_to_a_tie():
    for value in VALUES[len(EDGES) :: 3]:
        tie = (Decimal(value) + Decimal(math.nextafter(value, 0))) / 2
        for digits in (16, 17, 18):
            assert parse(text := f"{tie:.{digits}e}") == float(text), text
    for whole in range(2**53 - 3, 2**53 + 9):
        assert parse(str(whole)) == float(whole)


def test_extreme_spellings():
    for text in ("1e400", "1e-400", "1e99999999999999999999", "0e999", "0." + "0" * 400 + "1e401", "1" + "0" * 400):
        assert parse(text) == float(text)
