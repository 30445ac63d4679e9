"""Clique cuts: of binaries that exclude each other in pairs, at most one is true."""

from typing import Any

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices, ranked
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.propagation.implications import Implications


def separate_cliques(implications: Implications, pool: Pool, work: float) -> None:
    """Grows a clique greedily, heaviest literal first, from each literal that is fractional at the relaxed point."""
    literals = implications.first.shape[0]
    weight = floats(literals)
    count = 0
    for literal in range(literals):
        truth = implications.truth(literal)
        if implications.is_binary(literal >> 1) and parameters.OFF_BOUND < truth < 1.0 - parameters.OFF_BOUND:
            weight[literal] = truth
            count += 1
    count = min(count, parameters.CLIQUE_VERTICES)
    vertex = ranked(weight, literals)
    # One more than a literal's place among the vertices.
    place = indices(literals)
    for k in range(count):
        place[vertex[k]] = k + 1
    adjacent = np.zeros((count + 1, count + 1), np.int8)
    for k in range(count):
        for entry in range(implications.first[vertex[k]], implications.last[vertex[k]]):
            adjacent[k + 1, place[implications.conflict[entry]]] = 1
            adjacent[place[implications.conflict[entry]], k + 1] = 1
    members = indices(literals)
    votes = indices(literals)
    used = indices(count)
    for seed in range(count):
        if used[seed] or work < 0.0:
            continue
        members[0] = vertex[seed]
        size = 1
        total = weight[vertex[seed]]
        for k in range(count):
            fits = 0
            while fits < size and adjacent[place[members[fits]], k + 1]:
                fits += 1
            if fits == size:
                members[size] = vertex[k]
                size += 1
                total += weight[vertex[k]]
        if total > parameters.CLIQUE_WEIGHT:
            for k in range(size):
                used[place[members[k]] - 1] = 1
            size = _extend(implications, members, size, votes)
            limit = 1.0
            for k in range(size):
                pool.add_literal(members[k], 1.0)
                limit += implications.domain.bound[members[k]]
                work -= 2 * (implications.last[members[k]] - implications.first[members[k]])
            pool.finish(limit)


def _extend(implications: Implications, members: Any, size: int, votes: Any) -> int:
    """Adds further literals that conflict with every member, and returns the new size."""
    first, last = implications.first[members[0]], implications.last[members[0]]
    voted = 0
    for entry in range(first, last):
        while voted < size:
            _vote(implications, members[voted], votes, 1)
            voted += 1
        literal = implications.conflict[entry]
        if votes[literal] == size and implications.is_binary(literal >> 1):
            members[size] = literal
            size += 1
    for k in range(voted):
        _vote(implications, members[k], votes, -1)
    return size


def _vote(implications: Implications, literal: int, votes: Any, change: int) -> None:
    for entry in range(implications.first[literal], implications.last[literal]):
        votes[implications.conflict[entry]] += change
