"""The entries of one-dimensional ndarrays, for loops, as the interpreter runs them.

Compiled modules take `vectors_inline.pxd` under this module's name, where a vector is a C pointer with a stride. It
opens in a third of the time of a typed memory view, which counts when an array has five entries. A vector does not
keep its array alive there, and checks its type but no index.
"""

from __future__ import annotations

from typing import Any

# Up to this many entries, an interpreted loop costs about as much as the calls to NumPy that would replace it.
MOST_FOR_LOOP = 12


class Vector:
    def __init__(self, array: Any, kind: str) -> None:
        if array.ndim != 1 or array.dtype.kind != kind or array.itemsize not in ((8,) if kind == "f" else (4, 8)):
            raise TypeError("The array is not a vector of the expected type.")
        self.array = array
        self.count: int = len(array)
        self.stride: int = array.strides[0]


def loop_pays(count: int) -> bool:
    """Whether to loop over this many entries, rather than call NumPy. Compiled, it always does."""
    return count <= MOST_FOR_LOOP


def reals(array: Any) -> Vector:
    """Opens an array of doubles."""
    return Vector(array, "f")


def integers(array: Any) -> Vector:
    """Opens an array of 32-bit or 64-bit integers."""
    return Vector(array, "i")


def real(vector: Vector, place: int) -> float:
    return float(vector.array[place])


def integer(vector: Vector, place: int) -> int:
    return int(vector.array[place])


def set_real(vector: Vector, place: int, number: float) -> None:
    vector.array[place] = number


def set_integer(vector: Vector, place: int, number: int) -> None:
    """Only for 32-bit integers."""
    vector.array[place] = number
