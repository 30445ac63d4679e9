"""Orders a graph by approximate minimum mean fill.

Eliminating a vertex joins its neighbours into a clique. The quotient graph stores each such clique as an *element*, so
it never grows. A vertex's list holds its elements and then its other neighbours; an element's list holds its vertices.
Vertices with equal lists merge into one of greater `size`, and an element inside a newer one is absorbed.

The degree d of a vertex is bounded as Amestoy, Davis and Duff do it. If c of those neighbours lie in the newest
element, they are joined already, and eliminating the vertex fills at most (d(d − 1) − c(c − 1))/2 entries. The pivot is
the vertex with the least such fill for its size, after Rothberg and Eisenstat.

A vertex becomes a candidate only when all those of earlier stages are gone. That is how separators are kept for last.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.backends.simplex._linalg import raw
from linform.backends.simplex._linalg.cholesky import native, parameters

if TYPE_CHECKING:
    import cython

    from linform.transforms._types import Indices
else:
    from linform.backends.simplex._linalg.cholesky import native as cython

# Candidates wait in buckets, by this multiple of the square root of their score.
RESOLUTION = 4


class MinimumFill:
    """Takes a symmetric graph with no loops. Vertices of a negative stage are left out of it, and out of `order`."""

    def __init__(self, start: Indices, index: Indices, stages: Indices) -> None:
        self.vertices = len(stages)
        vertices = self.vertices
        self.used = len(index)
        self.capacity = self.used + self.used // 2 + 2 * vertices
        self.order = np.zeros(np.count_nonzero(stages >= 0), np.int32)
        self.remaining = len(self.order)
        lists = np.empty(self.capacity, np.int32)
        lists[: self.used] = index
        self.owner: list[np.ndarray] = [stages, lists]
        self.stages, self.lists, self.pivots = native.ints(stages), native.ints(lists), native.ints(self.order)
        self.start = self.keep(start[:vertices])
        self.length = self.keep(np.diff(start))
        # Zero once a vertex is merged or eliminated, and negated while it is in the new element.
        self.size = self.keep(stages >= 0)
        self.degree = self.keep(np.diff(start))
        self.elements = self.keep(np.zeros(vertices))
        # The vertices that have merged form a ring.
        self.ring = self.keep(np.arange(vertices))
        self.bucket = self.keep(np.zeros(vertices))
        self.following = self.keep(np.zeros(vertices))
        self.preceding = self.keep(np.zeros(vertices))
        self.buckets = RESOLUTION * vertices + 1
        self.first = self.keep(np.full(self.buckets, -1))
        self.first_of_hash = self.keep(np.full(vertices, -1))
        # Zero for an absorbed element. Otherwise `stamp` plus its size outside the new element, if it meets that.
        marks = np.ones(vertices, np.int64)
        self.owner.append(marks)
        self.marks = native.longs(marks)
        self.stamp = 2
        self.stage = -1
        self.lowest = self.buckets
        self.ordered = 0
        self.exponent = parameters.FILL_EXPONENT
        self.visits = 0
        for i in range(vertices):
            if not self.size[i]:
                for k in range(self.start[i], self.start[i] + self.length[i]):
                    self.degree[self.lists[k]] -= 1
        for i in range(vertices):
            self.rate(i, 0)

    def keep(self, values: object) -> raw.Ints:
        array = np.array(values, np.int32)
        self.owner.append(array)
        return native.ints(array)

    def advance(self) -> float:
        """Eliminates for a slice of time, or until none is `remaining`. Returns the work."""
        self.visits = 0
        limit = parameters.SLICE / parameters.VISIT_WORK
        with cython.nogil:
            while self.remaining and self.visits < limit:
                self.eliminate(self.choose())
        return self.visits * parameters.VISIT_WORK

    def rate(self, vertex: int, joined: float) -> None:
        degree = float(self.degree[vertex])
        fill = max(0.0, degree * (degree - 1.0) - joined * (joined - 1.0))
        if self.size[vertex] > 1:
            fill /= native.pow(self.size[vertex], self.exponent)
        self.bucket[vertex] = native.whole(RESOLUTION * native.sqrt(fill))

    def insert(self, vertex: int) -> None:
        bucket = self.bucket[vertex]
        head = self.first[bucket]
        self.following[vertex] = head
        self.preceding[vertex] = -1
        self.first[bucket] = vertex
        if head >= 0:
            self.preceding[head] = vertex
        self.lowest = min(self.lowest, bucket)

    def remove(self, vertex: int) -> None:
        before, after = self.preceding[vertex], self.following[vertex]
        if before >= 0:
            self.following[before] = after
        else:
            self.first[self.bucket[vertex]] = after
        if after >= 0:
            self.preceding[after] = before

    def choose(self) -> int:
        while True:
            while self.lowest < self.buckets:
                pivot = self.first[self.lowest]
                if pivot >= 0:
                    self.remove(pivot)
                    return pivot
                self.lowest += 1
            self.stage += 1
            for i in range(self.vertices):
                if self.stages[i] == self.stage and self.size[i]:
                    self.insert(i)

    def eliminate(self, pivot: int) -> None:
        if self.used + min(self.degree[pivot], self.remaining) >= self.capacity:
            self.compact()
        self.emit(pivot)
        self.form_element(pivot)
        self.measure_overlaps(pivot)
        self.update_lists(pivot)
        self.stamp += self.vertices + 1
        self.merge_equals(pivot)
        self.finish_element(pivot)

    def emit(self, vertex: int) -> None:
        """Appends a vertex to the order, with those that were merged into it."""
        member = vertex
        for _ in range(abs(self.size[vertex])):
            self.pivots[self.ordered] = member
            self.ordered += 1
            self.remaining -= 1
            member = self.ring[member]
        self.size[vertex] = 0

    def form_element(self, pivot: int) -> None:
        """Replaces the pivot's list by the union of its elements and its neighbours."""
        lists, size = self.lists, self.size
        first, elements = self.start[pivot], self.elements[pivot]
        end = self.used
        total = 0
        for k in range(elements + 1):
            if k < elements:
                element = lists[first + k]
                begin, count = self.start[element], self.length[element]
                self.marks[element] = self.length[element] = 0
            else:
                begin, count = first + elements, self.length[pivot] - elements
            self.visits += count
            for place in range(begin, begin + count):
                i = lists[place]
                if size[i] > 0:
                    total += size[i]
                    size[i] = -size[i]
                    lists[end] = i
                    end += 1
                    if self.stages[i] <= self.stage:
                        self.remove(i)
        self.start[pivot], self.length[pivot], self.degree[pivot] = self.used, end - self.used, total

    def measure_overlaps(self, pivot: int) -> None:
        lists, marks, degree, stamp = self.lists, self.marks, self.degree, self.stamp
        for place in range(self.start[pivot], self.start[pivot] + self.length[pivot]):
            i = lists[place]
            size = self.size[i]
            self.visits += self.elements[i] + self.length[i] + 16
            for k in range(self.start[i], self.start[i] + self.elements[i]):
                element = lists[k]
                if marks[element] >= stamp:
                    marks[element] += size
                elif marks[element]:
                    marks[element] = stamp + degree[element] + size

    def update_lists(self, pivot: int) -> None:
        """Prunes the lists of the element's vertices, bounds their degrees outside it, and files them by a hash."""
        lists, marks, size, stamp = self.lists, self.marks, self.size, self.stamp
        for place in range(self.start[pivot], self.start[pivot] + self.length[pivot]):
            i = lists[place]
            first = self.start[i]
            end = first
            outside = checksum = 0
            for k in range(first, first + self.elements[i]):
                element = lists[k]
                if marks[element] > stamp:
                    outside += marks[element] - stamp
                    checksum += element
                    lists[end] = element
                    end += 1
                else:
                    marks[element] = self.length[element] = 0
            middle = end
            for k in range(first + self.elements[i], first + self.length[i]):
                j = lists[k]
                if size[j] > 0:
                    outside += size[j]
                    checksum += j
                    lists[end] = j
                    end += 1
            if end == first:
                # With no neighbour outside the element, the vertex can follow the pivot at no cost.
                self.degree[pivot] += size[i]
                self.length[i] = 0
                self.emit(i)
                continue
            # The pivot or one of its elements has left the list, so there is room for the new element.
            lists[end] = lists[middle]
            lists[middle] = lists[first]
            lists[first] = pivot
            self.elements[i], self.length[i] = middle - first + 1, end - first + 1
            self.degree[i] = min(self.degree[i], outside)
            self.bucket[i] = checksum % self.vertices
            self.following[i] = self.first_of_hash[self.bucket[i]]
            self.first_of_hash[self.bucket[i]] = i

    def merge_equals(self, pivot: int) -> None:
        lists, size, following = self.lists, self.size, self.following
        for place in range(self.start[pivot], self.start[pivot] + self.length[pivot]):
            if not size[lists[place]]:
                continue
            i = self.first_of_hash[self.bucket[lists[place]]]
            self.first_of_hash[self.bucket[lists[place]]] = -1
            while i >= 0 and following[i] >= 0:
                for k in range(self.start[i] + 1, self.start[i] + self.length[i]):
                    self.marks[lists[k]] = self.stamp
                before, j = i, following[i]
                while j >= 0:
                    if self.equals_marked(j, i):
                        size[i] += size[j]
                        size[j] = self.length[j] = 0
                        self.ring[i], self.ring[j] = self.ring[j], self.ring[i]
                        following[before] = following[j]
                    else:
                        before = j
                    j = following[j]
                self.stamp += 1
                i = following[i]

    def equals_marked(self, vertex: int, marked: int) -> bool:
        self.visits += 1
        if self.length[vertex] != self.length[marked] or self.stages[vertex] != self.stages[marked]:
            return False
        k, end = self.start[vertex] + 1, self.start[vertex] + self.length[vertex]
        while k < end and self.marks[self.lists[k]] == self.stamp:
            k += 1
        return k == end

    def finish_element(self, pivot: int) -> None:
        """Drops the vertices that are gone, and makes the others candidates again."""
        lists, size = self.lists, self.size
        for place in range(self.start[pivot], self.start[pivot] + self.length[pivot]):
            i = lists[place]
            if size[i]:
                size[i] = -size[i]
                joined = self.degree[pivot] - size[i]
                self.degree[i] = min(self.degree[i] + joined, self.remaining - size[i])
                self.rate(i, joined)
                if self.stages[i] <= self.stage:
                    self.insert(i)
                lists[self.used] = i
                self.used += 1
        self.length[pivot] = self.used - self.start[pivot]

    def compact(self) -> None:
        """Closes the gaps between the lists. Each list's first entry makes way for a tag that names its owner."""
        lists = self.lists
        for i in range(self.vertices):
            if self.length[i]:
                first = self.start[i]
                self.start[i] = lists[first]
                lists[first] = -1 - i
        source = target = 0
        while source < self.used:
            if lists[source] >= 0:
                source += 1
                continue
            owner = -1 - lists[source]
            lists[source] = self.start[owner]
            self.start[owner] = target
            for k in range(self.length[owner]):
                lists[target + k] = lists[source + k]
            source += self.length[owner]
            target += self.length[owner]
        self.used = target
