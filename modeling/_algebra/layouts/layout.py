"""How an array's elements are arranged. The elements themselves are always held flat."""

from __future__ import annotations

import functools
import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from linform._algebra import dispatch
from linform._algebra.messages import listed
from linform._storage.naming import LazyNames, element_name, key_text
from linform._storage.sparse_rows import LARGEST_COUNT
from linform.transforms._errors import InvalidIndexError, InvalidTypeError, InvalidValueError, LinformError
from linform.transforms._types import Floats


class Layout(ABC):
    """A shape, or labels."""

    _size: int

    @abstractmethod
    def _key(self, place: int) -> Any:
        """What a user writes in brackets for the element at this flat place."""

    @abstractmethod
    def _parts(self) -> Iterator[Iterable[str]]:
        """The parts of every element's key, as text."""

    @abstractmethod
    def _shaped(self, values: Floats) -> Any:
        """One number an element, as users see them."""

    @abstractmethod
    def _summary(self) -> str:
        """A few words, to follow the name of an array."""

    @abstractmethod
    def _is_arranged_as(self, other: Any) -> bool:
        """Whether a layout of the same kind is known to have the same keys in the same order."""

    def _array(self, elements: str, *contents: Any) -> Any:
        """A new array of "variables", "expressions", "constraints" or "values" in this layout."""
        return dispatch.constructors[type(self)][elements](self, *contents)

    def _text(self, place: int) -> str:
        return key_text(self._key(place))

    def _places_of(self, text: str) -> list[int]:
        """The places whose key is written like this."""
        return self._by_text.get(text, [])

    @functools.cached_property
    def _by_text(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, parts in enumerate(self._parts()):
            places.setdefault(",".join(parts), []).append(place)
        return places

    def _listed(self, places: Any) -> str:
        return listed(places, lambda place: repr(self._key(int(place))))


def require_room(count: int) -> None:
    if count > LARGEST_COUNT:
        raise InvalidValueError(
            f"An array of {count:,} elements or terms is more than a model can hold, 2³¹ − 2. Check the shapes that "
            "broadcast, and give a long sum that is used many times a variable of its own."
        )


class Shape(Layout):
    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self._size = math.prod(shape)

    @functools.cached_property
    def places(self) -> Any:
        """Each element's flat place, in this shape."""
        return np.arange(self._size).reshape(self.shape)

    def _key(self, place: int) -> tuple[int, ...]:
        return tuple(map(int, np.unravel_index(place, self.shape)))

    def _parts(self) -> Iterator[Iterable[str]]:
        return itertools.product(*(map(str, range(length)) for length in self.shape))

    def _shaped(self, values: Floats) -> Any:
        return values.reshape(self.shape)

    def _summary(self) -> str:
        return f"of shape {self.shape}"

    def _is_arranged_as(self, other: Any) -> bool:
        return isinstance(other, Shape) and self.shape == other.shape

    def _places_of(self, text: str) -> list[int]:
        try:
            place = int(np.ravel_multi_index(tuple(map(int, text.split(","))), self.shape))
        except (ValueError, TypeError):
            return []
        return [place] if self._text(place) == text else []

    def _listed(self, places: Any) -> str:
        return listed(places, lambda place: str(list(self._key(place))))

    def __reduce__(self) -> tuple[Any, ...]:
        return Shape, (self.shape,)


SCALAR = Shape(())


class AxisError(InvalidValueError, IndexError):
    """An array does not have this axis. Like NumPy's, it is both a ValueError and an IndexError."""


def refusal(error: Exception, subject: str) -> LinformError:
    """One of NumPy's errors as one of ours, of the same built-in type."""
    if isinstance(error, LinformError):
        return error
    kinds = ((np.exceptions.AxisError, AxisError), (IndexError, InvalidIndexError), (TypeError, InvalidTypeError))
    kind = next((ours for theirs, ours in kinds if isinstance(error, theirs)), InvalidValueError)
    return kind(f"{subject}: {str(error).rstrip('.')}.")


class ElementNames(LazyNames):
    """The names of an array's elements, such as X[0,1] and ship[Gouda,London]."""

    def __init__(self, array: str, layout: Layout) -> None:
        self.array = array
        self.layout = layout

    def __len__(self) -> int:
        return self.layout._size

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        return element_name(self.array, self.layout._text(range(len(self))[place]))

    def __iter__(self) -> Iterator[str]:
        # element_name, written out: files ask for millions of names.
        array = self.array
        return (f"{array}[{text}]" for text in map(",".join, self.layout._parts()))

    def places_of(self, name: str) -> list[int]:
        if not (name.startswith(f"{self.array}[") and name.endswith("]")):
            return []
        return self.layout._places_of(name[len(self.array) + 1 : -1])
