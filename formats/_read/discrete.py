"""The sets, indicators, semicontinuous columns and general constraints of a file, checked with their lines at hand."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from linform.formats._conventions import INFINITE_BOUND, SEMI_HINT
from linform.formats._named import Definition, NamedForm
from linform.formats._read.codes import HAS_LOWER, SEMI
from linform.formats._read.messages import Notes, quote
from linform.transforms._discrete.structure import Sets, hull, with_discrete
from linform.transforms._types import Integers, Mask

if TYPE_CHECKING:
    from linform.formats._read.assembly import Parts

# A general constraint as it is scanned: its place, its name, its function, and its column followed by the arguments.
Scanned = tuple[int, str, str, list[str]]


def definitions_of(scanned: list[Scanned], lp: NamedForm, notes: Notes) -> tuple[Definition, ...]:
    columns, definitions = set(lp.column_names) if scanned else set(), []
    for place, name, function, words in scanned:
        if len(words) < 2 or (function == "ABS" and len(words) > 2):
            raise notes.error(f"this {function} has too few arguments, or too many.", place, place)
        for position, word in enumerate(words):
            is_number = position and re.fullmatch(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", word, re.ASCII)
            if word not in columns and not (is_number and abs(float(word)) < INFINITE_BOUND):
                raise notes.error(f"{quote(word)} in this {function} is no column of the file.", place, place)
        arguments = [word if word in columns else float(word) for word in words[1:]]
        definitions.append(Definition(name or None, words[0], function, arguments))
    return tuple(definitions)


def with_structure(lp: NamedForm, parts: Parts, rows: Integers) -> NamedForm:
    """`lp` has the columns of `parts`, and these of its rows."""
    semi = (parts.flags & SEMI) != 0
    rule = "the semicontinuous column {} has no lower bound, so its range starts at 0, where some readers take 1."
    parts.note_columns(rule, semi & ((parts.flags & HAS_LOWER) == 0))
    rule = "the semicontinuous column {} has the upper bound 0, so it is 0, where some readers take that for no bound."
    parts.note_columns(rule, semi & (parts.ub == 0) & (parts.lb >= 0))
    lp = restore_ranges(lp, parts, semi)

    places = np.full(len(parts.rows), -1)
    places[rows] = np.arange(len(rows))
    conditions = parts.conditions[np.argsort(parts.conditions[:, 0])]
    conditional, switches, values = conditions[places[conditions[:, 0]] >= 0].T
    check_conditions(lp, parts, conditional, switches)
    sets = sets_of(parts)
    indicators = places[conditional], switches, values
    structured = with_discrete(lp, np.flatnonzero(semi), sets._replace(rows=places[sets.rows]), indicators)
    return NamedForm._of(vars(structured))


def restore_ranges(lp: NamedForm, parts: Parts, semi: Mask) -> NamedForm:
    """Our writer states a range that leaves no gap as plain bounds. Marks those in `semi`, unless they were edited."""
    if not (hints := [hint.split(" ") for hint in parts.hints(SEMI_HINT)]):
        return lp
    lb, ub, numbers = lp.lb.copy(), lp.ub.copy(), {name: column for column, name in enumerate(parts.columns)}
    for name, *ends in hints:
        try:
            column, (lower, upper) = numbers[name], np.array(ends, dtype=np.float64)
        except (KeyError, ValueError):
            continue
        no_gap = lower <= 0 <= upper or -np.inf < upper < lower < np.inf
        if no_gap and hull(lower, upper) == (lb[column], ub[column]):
            lb[column], ub[column], semi[column] = lower, upper, True
    return NamedForm._of(vars(lp._replaced(lb=lb, ub=ub)))


def check_conditions(lp: NamedForm, parts: Parts, rows: Integers, switches: Integers) -> None:
    binary = lp.integer[switches] & (lp.lb[switches] >= 0) & (lp.ub[switches] <= 1)
    for place in np.flatnonzero(~binary)[:1].tolist():
        name = quote(parts.columns[switches[place]])
        raise parts.row_error(rows[place], f"the indicator's column {name} is not binary; declare it so.")


def sets_of(parts: Parts) -> Sets:
    """With the rows as `parts` numbers them. A set that has no weights is in the order of its listing."""
    rows = np.flatnonzero(parts.is_set)
    grouped = np.argsort(parts.members[0], kind="stable")
    owners, members, weights = parts.members
    owners, members, weights = owners[grouped], members[grouped], weights[grouped]
    start = np.searchsorted(owners, np.append(rows, len(parts.rows)))
    positions = np.arange(1.0, len(owners) + 1) - np.repeat(start[:-1], np.diff(start))
    same_set = np.diff(owners) == 0

    def refuse(chosen: Mask, columns: Integers, cause: str) -> None:
        for entry in np.flatnonzero(same_set & chosen)[:1].tolist():
            raise parts.row_error(owners[entry], cause.format(*(quote(parts.columns[j]) for j in columns[entry:][:2])))

    refuse(np.diff(np.isnan(weights)), members, "in this set, only one of {} and {} has a weight; give each one.")
    by_column = members[np.lexsort((members, owners))]
    refuse(np.diff(by_column) == 0, by_column, "this set holds {} twice; list each member once.")
    weights = np.where(np.isnan(weights), positions, weights)
    by_weight = np.lexsort((weights, owners))
    members, weights = members[by_weight], weights[by_weight]
    tied = same_set & (weights[1:] == weights[:-1])
    cause = "in this set, {} and {} have the same weight, which leaves their order open; give each its own."
    refuse(tied & (parts.kinds[owners[1:]] == ord("2")), members, cause)
    renumbered = np.zeros(len(parts.rows), dtype=np.bool_)
    renumbered[owners[1:][tied]] = True
    rule = "this set of type 1 has equal weights, which some readers refuse; its members are numbered from 1 instead."
    parts.note_rows(rule, renumbered)
    weights = np.where(renumbered[owners], positions, weights)
    return Sets(rows, parts.kinds[rows].astype(np.int64) - ord("0"), start, members.astype(np.int64), weights)
