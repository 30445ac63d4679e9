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


def subtract_multiple(array: Any, target: int, source: int, length: int, multiple: float) -> None:
    """Subtracts a multiple of one stretch of an array from another that does not overlap it."""
    for i in range(length):
        array[target + i] -= multiple * array[source + i]


def subtract_pair(pairs: Reals, slot: int, first: float, second: float) -> None:
    pairs[2 * slot] -= first
    pairs[2 * slot + 1] -= second


def kept_if(condition: bool, value: float) -> float:
    """The value or zero, with no branch to mispredict."""
    return value if condition else 0.0


def least_product(first: Reals, second: Reals, count: int) -> float:
    """The least of zero and the products of two arrays' entries."""
    return min([0.0, *(first[k] * second[k] for k in range(count))])


def set_bit(bits: Ints, number: int) -> None:
    bits[number >> 6] |= 1 << (number & 63)


def next_word(bits: Ints, word: int, last: int) -> int:
    """The first word from `word` on that is not empty; beyond `last` if there is none."""
    while word <= last and not bits[word]:
        word += 1
    return word


def previous_word(bits: Ints, word: int) -> int:
    """The last word up to `word` that is not empty; negative if there is none."""
    while word >= 0 and not bits[word]:
        word -= 1
    return word


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    return word.bit_length() - 1


def bits_above(word: int, bit: int) -> int:
    return word >> (bit + 1) << (bit + 1)


def bits_below(word: int, bit: int) -> int:
    return word & ((1 << bit) - 1)
