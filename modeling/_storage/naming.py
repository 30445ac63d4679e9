"""The names of a model's columns or rows. An array's element names are made only when someone asks."""

from __future__ import annotations

import bisect
from abc import abstractmethod
from collections.abc import Sequence

from linform.transforms._types import Integers


def key_text(key: object) -> str:
    """What stands in the brackets of an element's name."""
    return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)


def element_name(array: str, key: object) -> str:
    """Such as X[0,1] and ship[Gouda,London]."""
    return f"{array}[{key_text(key)}]"


class LazyNames(Sequence[str]):
    """Names that are spelled out on demand."""

    @abstractmethod
    def places_of(self, name: str) -> list[int]:
        """The positions that have this name."""


class Naming:
    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self.single: dict[int, str] = {}
        # Each block is an immutable, usually lazy, sequence of the names from its first number on.
        self.firsts: list[int] = []
        self.blocks: list[Sequence[str]] = []
        # The name of the array that each block belongs to; None where the elements stand alone, as in a file.
        self.arrays: list[str | None] = []

    def add_block(self, first: int, names: Sequence[str], array: str | None) -> None:
        if len(names):
            self.arrays.append(array)
            self.firsts.append(first)
            self.blocks.append(names)

    def given(self, number: int) -> str | None:
        """The name that the user gave, alone or through an array."""
        name = self.single.get(number)
        if name is None and (block := self.block_of(number)) is not None:
            return self.blocks[block][number - self.firsts[block]]
        return name

    def block_of(self, number: int) -> int | None:
        block = bisect.bisect_right(self.firsts, number) - 1
        return block if block >= 0 and number - self.firsts[block] < len(self.blocks[block]) else None

    def owner(self, number: int) -> str | None:
        """The given name under which the model lists this number: its own, or its array's."""
        block = None if number in self.single else self.block_of(number)
        return (block is not None and self.arrays[block]) or self.given(number)

    def owners(self, numbers: list[int]) -> set[str]:
        return {self.owner(number) or self.name(number) for number in numbers}

    def elements_named(self, name: str) -> list[int]:
        """The numbers of the arrays' elements that have this name."""
        return [
            first + offset
            for first, block, array in zip(self.firsts, self.blocks, self.arrays, strict=True)
            if array is not None and name.startswith(f"{array}[")
            for offset in _places_of(block, name)
        ]

    def rename(self, numbers: list[int], names: Sequence[str], array: str) -> None:
        """Gives new names to numbers that may have had others."""
        block = self.block_of(numbers[0])
        if block is not None and numbers == [*range(self.firsts[block], self.firsts[block] + len(self.blocks[block]))]:
            self.blocks[block], self.arrays[block] = names, array
        else:
            self.single.update(zip(numbers, names, strict=True))

    def name(self, number: int) -> str:
        return self.given(number) or f"{self.prefix}{number}"

    def listed(self, numbers: Integers, length: int) -> list[str | None]:
        """The names of these increasing numbers, padded with None to `length`.

        They need not be distinct: the labels ("a,b", "c") and ("a", "b,c") print alike.
        """
        count = int(numbers[-1]) + 1 if len(numbers) else 0
        names: list[str | None] = [None] * count
        for first, block in zip(self.firsts, self.blocks, strict=True):
            names[first : first + len(block)] = block
        del names[count:]
        for number, name in self.single.items():
            if number < count:
                names[number] = name
        if len(numbers) < count:
            names = [names[number] for number in numbers.tolist()]
        if not all(names):
            # `name`, written out: files ask for millions of names.
            prefix = self.prefix
            names = [name or f"{prefix}{number}" for name, number in zip(names, numbers.tolist(), strict=True)]
        return names + [None] * (length - len(names))

    def copy(self) -> Naming:
        copied = Naming(self.prefix)
        copied.single, copied.firsts, copied.blocks = dict(self.single), list(self.firsts), list(self.blocks)
        copied.arrays = list(self.arrays)
        return copied


def _places_of(block: Sequence[str], name: str) -> list[int]:
    if isinstance(block, LazyNames):
        return block.places_of(name)
    return [offset for offset, element in enumerate(block) if element == name]
