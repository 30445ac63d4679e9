"""The open nodes of the search.

A node's bounds are a chain of links, each one bound on one literal. Chains share their beginnings and are freed by
counting references, so a node costs one link, a few numbers, and its parent's basis at two bits a variable.
"""

from math import inf
from typing import TypeAlias

import numpy as np

from linform.backends._contract import BASIC
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import doubled, floats, indices
from linform.transforms._types import Mask

# An open node for another tree: the literal, value and `chosen` of each link from the root down; then the node's bound,
# rank, origin and distance.
Subtree: TypeAlias = tuple[list[tuple[int, float, int]], float, float, float, float]


class Links:
    """A tree of bound changes. Link 0 is the root and changes nothing."""

    def __init__(self) -> None:
        self.parent = indices(parameters.FIRST_CAPACITY)
        self.literal = indices(parameters.FIRST_CAPACITY)
        self.depth = indices(parameters.FIRST_CAPACITY)
        self.references = indices(parameters.FIRST_CAPACITY)
        # 1 for a branching, 0 for a bound that follows from those before it.
        self.chosen = indices(parameters.FIRST_CAPACITY)
        self.value = floats(parameters.FIRST_CAPACITY)
        self.used = 1
        # Free links are chained through `parent`.
        self.free = 0

    def extend(self, parent: int, literal: int, value: float) -> int:
        """A new link below `parent`, of which the caller holds the one reference."""
        link = self.free
        if link:
            self.free = self.parent[link]
        else:
            link = self.used
            self.used += 1
            if link == self.parent.shape[0]:
                self.parent, self.literal = doubled(self.parent), doubled(self.literal)
                self.depth, self.references = doubled(self.depth), doubled(self.references)
                self.value, self.chosen = doubled(self.value), doubled(self.chosen)
        self.parent[link] = parent
        self.literal[link] = literal
        self.value[link] = value
        self.depth[link] = self.depth[parent] + 1
        self.references[link] = 1
        self.chosen[link] = 0
        self.hold(parent)
        return link

    def hold(self, link: int) -> None:
        if link:
            self.references[link] += 1

    def release(self, link: int) -> None:
        while link:
            self.references[link] -= 1
            if self.references[link]:
                return
            parent = self.parent[link]
            self.parent[link] = self.free
            self.free = link
            link = parent


class Nodes:
    """Slots for nodes, and a heap of the waiting ones by least bound, then least rank."""

    def __init__(self, columns: int, rows: int) -> None:
        self.links = Links()
        self.link = indices(parameters.FIRST_CAPACITY)
        self.bound = floats(parameters.FIRST_CAPACITY)
        self.rank = floats(parameters.FIRST_CAPACITY)
        # The parent's objective and how far the branching moved its column, for the pseudocosts.
        self.origin = floats(parameters.FIRST_CAPACITY)
        self.distance = floats(parameters.FIRST_CAPACITY)
        self.heap = indices(parameters.FIRST_CAPACITY)
        self.waiting = 0
        self.used = 0
        # Free slots are chained through `link`.
        self.free = -1
        self.places = columns + rows
        self.width = (self.places + 3) // 4
        codes = np.zeros(4 * self.width, np.int8).data
        self.codes = codes
        self.column_codes = codes[:columns]
        self.row_codes = np.zeros(rows, np.int8)
        # For each row that is left: its place in `codes`, and how many of the stored bases have rested on it.
        self.place = np.arange(columns, columns + rows, dtype=np.int32)
        self.binding = floats(rows)
        self.bases = np.zeros((parameters.FIRST_CAPACITY, self.width), np.uint8)

    def create(self, link: int, bound: float, rank: float, origin: float, distance: float) -> int:
        """A node that takes over the caller's reference to the link. It is not yet in the heap."""
        node = self.free
        if node >= 0:
            self.free = self.link[node]
        else:
            node = self.used
            self.used += 1
            if node == self.link.shape[0]:
                self._grow()
        self.link[node] = link
        self.bound[node] = bound
        self.rank[node] = rank
        self.origin[node] = origin
        self.distance[node] = distance
        return node

    def _grow(self) -> None:
        self.link, self.heap = doubled(self.link), doubled(self.heap)
        self.bound, self.rank = doubled(self.bound), doubled(self.rank)
        self.origin, self.distance = doubled(self.origin), doubled(self.distance)
        if 2 * self.bases.shape[0] * self.width <= parameters.BASIS_MEMORY:
            self.bases = doubled(self.bases)

    def discard(self, node: int) -> None:
        self.links.release(self.link[node])
        self.link[node] = self.free
        self.free = node

    def lend(self, node: int) -> Subtree:
        """Describes a node that has left the heap, and discards it."""
        links, link = self.links, self.link[node]
        path = []
        while link:
            path.append((links.literal[link], links.value[link], links.chosen[link]))
            link = links.parent[link]
        subtree = path[::-1], self.bound[node], self.rank[node], self.origin[node], self.distance[node]
        self.discard(node)
        return subtree

    def adopt(
        self, path: list[tuple[int, float, int]], bound: float, rank: float, origin: float, distance: float
    ) -> None:
        """Puts a lent node in the heap, with the basis that the column and row codes hold."""
        link = 0
        for literal, value, chosen in path:
            parent, link = link, self.links.extend(link, literal, value)
            self.links.chosen[link] = chosen
            self.links.release(parent)
        node = self.create(link, bound, rank, origin, distance)
        self.store_basis(node)
        self.push(node)

    def store_basis(self, node: int) -> None:
        """Packs the column and row codes into the node."""
        for row in range(self.row_codes.shape[0]):
            self.codes[self.place[row]] = self.row_codes[row]
            self.binding[row] += self.row_codes[row] != BASIC
        if node < self.bases.shape[0]:
            for k in range(self.width):
                packed = 0
                for part in range(4):
                    packed += self.codes[4 * k + part] << 2 * part
                self.bases[node, k] = packed

    def load_basis(self, node: int) -> bool:
        """Unpacks the node's basis into the column and row codes, if it has one."""
        if node >= self.bases.shape[0]:
            return False
        for k in range(self.width):
            for part in range(4):
                self.codes[4 * k + part] = (self.bases[node, k] >> 2 * part) & 3
        for row in range(self.row_codes.shape[0]):
            self.row_codes[row] = self.codes[self.place[row]]
        return True

    def add_rows(self, rows: int) -> None:
        """Makes room for this many rows in all. Spare codes are zero, so a new row is basic in each stored basis."""
        count = rows - self.row_codes.shape[0]
        spare = np.setdiff1d(np.arange(len(self.column_codes), self.places + count), self.place, True)[:count]
        self.places = spare.max(initial=self.places - 1) + 1
        self.place = np.append(self.place, spare.astype(np.int32))
        self.binding = np.append(self.binding, floats(count))
        self.row_codes = np.zeros(rows, np.int8)
        if self.places > 4 * self.width:
            added = (self.places + parameters.SPARE_ROWS + 3) // 4 - self.width
            self.width += added
            self.bases = np.pad(self.bases, ((0, 0), (0, added)))
            codes = np.zeros(4 * self.width, np.int8).data
            self.codes = codes
            self.column_codes = codes[: len(self.column_codes)]

    def keep_rows(self, kept: Mask) -> None:
        """Clears the codes of the other rows, whose places later rows will take."""
        freed = np.asarray(self.place)[~kept]
        np.asarray(self.codes)[freed] = 0
        mask, first = np.full(self.width, 255, np.uint8), freed.min(initial=4 * self.width) >> 2
        np.bitwise_xor.at(mask, freed >> 2, (3 << 2 * (freed & 3)).astype(np.uint8))
        np.asarray(self.bases)[: self.used, first:] &= mask[first:]
        self.place, self.binding = np.asarray(self.place)[kept], np.asarray(self.binding)[kept]
        self.row_codes = np.asarray(self.row_codes)[kept]

    def least_bound(self) -> float:
        return self.bound[self.heap[0]] if self.waiting else inf

    def _precedes(self, first: int, second: int) -> bool:
        if self.bound[first] != self.bound[second]:
            return self.bound[first] < self.bound[second]  # type: ignore[no-any-return]
        return self.rank[first] < self.rank[second]  # type: ignore[no-any-return]

    def push(self, node: int) -> None:
        place = self.waiting
        self.waiting += 1
        while place and self._precedes(node, self.heap[(place - 1) >> 1]):
            self.heap[place] = self.heap[(place - 1) >> 1]
            place = (place - 1) >> 1
        self.heap[place] = node

    def pop(self) -> int:
        first = self.heap[0]
        self.waiting -= 1
        node = self.heap[self.waiting]
        place = 0
        while 2 * place + 1 < self.waiting:
            child = 2 * place + 1
            if child + 1 < self.waiting and self._precedes(self.heap[child + 1], self.heap[child]):
                child += 1
            if not self._precedes(self.heap[child], node):
                break
            self.heap[place] = self.heap[child]
            place = child
        self.heap[place] = node
        return first  # type: ignore[no-any-return]

    def take(self, node: int) -> bool:
        """Takes a node out of the heap, if it is there."""
        place = 0
        while place < self.waiting and self.heap[place] != node:
            place += 1
        if place == self.waiting:
            return False
        while place:
            self.heap[place] = self.heap[(place - 1) >> 1]
            place = (place - 1) >> 1
        self.pop()
        return True

    def prune(self, cutoff: float) -> None:
        """Discards the waiting nodes whose bound is above the cutoff."""
        count = self.waiting
        self.waiting = 0
        for place in range(count):
            node = self.heap[place]
            if self.bound[node] > cutoff:
                self.discard(node)
            else:
                self.push(node)
