"""Raw arrays and bit sets, as the interpreter runs them.

Compiled modules take `raw_inline.pxd` under this module's name, where an array is a C pointer and each function a
few instructions. Here an array is a memory view, which checks its bounds. Either way the bytes belong to a list, the
owner, and the array must not be used once that list is gone.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    Reals: TypeAlias = memoryview[float]
    Ints: TypeAlias = memoryview[int]


def _block(owner: list[bytearray], size: int) -> memoryview:
    owner.append(bytearray(size))
    return memoryview(owner[-1])


def reals(owner: list[bytearray], size: int) -> Reals:
    """`size` doubles, all zero."""
    return _block(owner, 8 * size).cast("d")


def ints(owner: list[bytearray], size: int) -> Ints:
    """`size` 32-bit integers, all zero."""
    return _block(owner, 4 * size).cast("i")


def bit_set(owner: list[bytearray], size: int) -> Ints:
    """An empty set of numbers below `size`, in words of 64 bits."""
    return _block(owner, 8 * (size // 64 + 1)).cast("Q")


def copy_reals(target: Any, source: Reals, count: int) -> None:
    target[:count] = source[:count]


def copy_ints(target: Any, source: Ints, count: int) -> None:
    target[:count] = source[:count]


def zero_reals(target: Any, count: int) -> None:
    target[:count] = memoryview(bytes(8 * count)).cast("d")


def set_bit(bits: Ints, number: int) -> None:
    bits[number >> 6] |= 1 << (number & 63)


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    return word.bit_length() - 1


def bits_above(word: int, bit: int) -> int:
    return word >> (bit + 1) << (bit + 1)


def bits_below(word: int, bit: int) -> int:
    return word & ((1 << bit) - 1)
