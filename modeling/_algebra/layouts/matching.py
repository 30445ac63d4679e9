"""Aligns labelled operands: first their levels, then their labels.

One operand's levels must include all of the other's, so labels never multiply out unasked. With the same levels, both
need the same labels. With fewer, an operand is repeated along the levels that it lacks.
"""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from linform._algebra.layouts.building import folded
from linform._algebra.layouts.codes import Level, combined
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.times import kind_of, require_comparable
from linform._algebra.messages import listed
from linform.transforms._errors import InvalidValueError, UnknownNameError
from linform.transforms._types import Floats


class Indexed(NamedTuple):
    """An operand, as far as matching goes."""

    labels: Labels
    title: str
    # The entries of plain data; None for an array of variables, expressions or constraints.
    data: Floats | None
    # Whether unnamed levels may come in any order, as the rows and columns of a table do.
    any_order: bool = False
    # Whether it is a pandas object, whose unnamed index of integers may be mere row numbers.
    from_pandas: bool = False


def align(operands: Sequence[Indexed]) -> tuple[Labels, list[Any]]:
    """The labels of the result, and for each operand the place of its element for each of those; None if in order."""
    ours = max(operands, key=lambda operand: (operand.data is None, len(operand.labels.names)))
    operands = [operand if operand is ours else with_tuples_whole(operand, ours) for operand in operands]
    wide = max(operands, key=lambda operand: (len(operand.labels.names), operand.data is None))
    names, found = list(wide.labels.names), []
    for operand in operands:
        depths = list(range(len(names))) if operand is wide else paired_levels(operand, wide)
        found.append(None if operand is wide else matched(operand, wide, depths))
        for depth, name in zip(depths, operand.labels.names, strict=True):
            if name is None or name in names:
                continue
            if names[depth] is None:
                names[depth] = name
            elif operand.data is None:
                # As in pandas, a level that goes by two names has none; but an array's name outranks a table's.
                names[depth] = None if wide.data is None else name
    return wide.labels._renamed(names), found


def places_in(operand: Indexed, target: Indexed) -> Any:
    """The place of the operand's element for each of the target's labels; None if they are in the same order."""
    operand = with_tuples_whole(operand, target)
    return matched(operand, target, paired_levels(operand, target))


def with_tuples_whole(operand: Indexed, other: Indexed) -> Indexed:
    """A dict's keys are taken for one level, and not several, if the other operand has a level of such tuples."""
    labels = operand.labels
    if len(labels.names) > 1 and labels._size and set(labels.names) == {None}:
        for level in other.labels._levels:
            if level.values and isinstance(level.values[0], tuple) and any(map(level.has, labels)):
                return operand._replace(labels=folded(labels))
    return operand


def paired_levels(narrow: Indexed, wide: Indexed, explicit: bool = False) -> list[int]:
    """For each level of `narrow`, the level of `wide` that it is: by name, or else as the labels leave no doubt.

    `explicit` says that the user asked for this very match, so that a level may take on a name that is new to it.
    """
    own, other = narrow.labels, wide.labels
    if len(own.names) > len(other.names) and own._size:
        raise InvalidValueError(
            f"The labels of {narrow.title}, such as {own._key(0)!r}, have {len(own.names)} levels, but those of "
            f"{wide.title} have {len(other.names)}. Select or sum until the levels are the same."
        )
    depths = [other.names.index(name) if name is not None and name in other.names else -1 for name in own.names]
    loose = [depth for depth, paired in enumerate(depths) if paired < 0]
    free = [depth for depth in range(len(other.names)) if depth not in depths]
    if not loose:
        return depths
    choice = tuple(free[: len(loose)])
    any_order = narrow.any_order or wide.any_order
    if own._size and other._size and (len(loose) < len(free) or any_order):
        fits = {(a, b): _overlap(own._levels[a], other._levels[b]) for a in loose for b in free}
        candidates = (itertools.permutations if any_order else itertools.combinations)(free, len(loose))
        options = [option for option in candidates if all(fits[pair] for pair in zip(loose, option, strict=True))]
        if len(options) == 1:
            choice = options[0]
            if len(loose) < len(free):
                for depth, paired in zip(loose, choice, strict=True):
                    _refuse_row_numbers(narrow, wide, depth, paired)
        elif len(loose) < len(free):
            if not options:
                _require_comparable(narrow, wide, fits)
            raise _unpaired(narrow, wide, loose, options)
    for depth, paired in zip(loose, choice, strict=False):
        if not explicit or other.names[paired] in own._summed:
            _require_evidence(narrow, wide, depth, paired)
        depths[depth] = paired
    return depths


def matched(narrow: Indexed, wide: Indexed, depths: Sequence[int]) -> Any:
    """The place in `narrow` for each label of `wide`; None if they are in the same order."""
    own, other = narrow.labels, wide.labels
    same_levels = len(depths) == len(other.names) or not own._size
    places = look_up(own, other, depths)
    if places is None:
        return None
    missing = np.flatnonzero(places < 0)
    extra = missing[:0]
    # Repeating an operand along other levels need not use all of it; but a table must not make variables vanish.
    if (same_levels and (own._size > other._size or len(missing))) or (narrow.data is None and wide.data is not None):
        unused = np.ones(own._size + 1, dtype=bool)
        unused[places] = False
        if narrow.data is not None and len(depths) > 1:
            # A blank cell of a table says that there is no such combination.
            unused[:-1] &= ~np.isnan(narrow.data)
        extra = np.flatnonzero(unused[:-1])
    if len(missing) or len(extra):
        _require_comparable(narrow, wide, enumerate(depths))
        absent = other._taken(missing)._groups(depths if own._size else range(len(other.names)))[0]
        raise _mismatch(narrow, wide, absent, extra)
    return places


def look_up(own: Labels, other: Labels, depths: Sequence[int]) -> Any:
    """For each label of `other`, read on these levels, its place in `own`: −1 if absent, None if all are in order."""
    if not own._size or not other._size:
        return np.full(other._size, -1)
    columns, sizes, in_order = [], [], own._size == other._size
    for level, codes, depth in zip(own._levels, own._codes, depths, strict=True):
        theirs, size = other._codes[depth], len(level.values)
        if not other._levels[depth].equals(level):
            translation = other._levels[depth].codes_in(level)
            translation[translation < 0] = size
            theirs = translation[theirs]
        in_order = in_order and (theirs is codes or np.array_equal(theirs, codes))
        columns.append((codes, theirs))
        sizes.append(size + 1)
    if in_order:
        return None
    keys, bound = combined([np.concatenate(pair) for pair in columns], sizes)
    table = np.full(bound, -1, dtype=np.int32)
    table[keys[: own._size]] = np.arange(own._size, dtype=np.int32)
    return table[keys[own._size :]]


def require_like_labels(own: Indexed, other: Indexed, depths: Sequence[int]) -> None:
    """Refuses labels that cannot be the same things, such as the text "1" and the number 1, or swapped levels."""
    _require_comparable(own, other, enumerate(depths))
    for level, depth in zip(own.labels._levels, depths, strict=True):
        theirs = other.labels._levels[depth]
        values = level.values[0], theirs.values[0]
        swapped = not _overlap(level, theirs) and any(_overlap(level, each) for each in other.labels._levels)
        if swapped or len({(isinstance(value, str), kind_of(value)) for value in values}) > 1:
            raise UnknownNameError(
                f"No label of {own.title} is in {other.title}: it has {values[0]!r} where that has {values[1]!r}. "
                "Convert the labels to one type, and give their levels in the same order."
            )


def _require_comparable(own: Indexed, other: Indexed, pairs: Iterable[tuple[int, int]]) -> None:
    """Says so if it is their kinds of time that keep a pair of levels from matching."""
    if own.labels._size and other.labels._size:
        for depth, paired in pairs:
            first, second = own.labels._levels[depth], other.labels._levels[paired]
            require_comparable(first.values[0], own.title, second.values[0], other.title)


def _overlap(first: Level, second: Level) -> bool:
    if first.times is not None and second.times is not None:
        return bool((first.codes_in(second) >= 0).any())
    return not first.code_of.keys().isdisjoint(second.code_of.keys())


def _require_evidence(narrow: Indexed, wide: Indexed, depth: int, paired: int) -> None:
    """Levels with different names are one level if they hold the same things. Numbers can coincide by accident."""
    own, other = narrow.labels, wide.labels
    name, other_name = own.names[depth], other.names[paired]
    if name is None or other_name is None or not own._size or not other._size:
        return
    # Sums of one array by two of its levels, such as a network's outflows and inflows, are meant to meet.
    if name in other._summed and other_name in own._summed:
        return
    level = own._levels[depth]
    if isinstance(level.values[0], numbers.Number) or not _overlap(level, other._levels[paired]):
        _require_comparable(narrow, wide, [(depth, paired)])
        raise InvalidValueError(
            f"The level {name!r} of {narrow.title} is not among the levels {other.names} of {wide.title}. If it is "
            f"the same as {other_name!r}, rename one, with .rename({name}={other_name!r}) or pandas' rename_axis. "
            "For every combination of both, use .reindex(lf.product(...))."
        )


def _refuse_row_numbers(narrow: Indexed, wide: Indexed, depth: int, paired: int) -> None:
    """A table's row numbers can fall on a level of integers by accident, so they are not spread along the others."""
    level, other = narrow.labels._levels[depth], wide.labels._levels[paired]
    if narrow.data is None or narrow.labels.names[depth] is not None or type(level.values[0]) is not int:
        return
    if narrow.from_pandas or len(level.values) > len(other.values):
        name = wide.labels.names[paired]
        raise InvalidValueError(
            f"The labels {listed(level.values)} of {narrow.title} have no name and may be row numbers, while "
            f"{wide.title} has labels like {wide.labels._key(0)!r}. Give the data those labels, as with set_index. "
            f"If it really goes by the level {paired if name is None else name!r}, name that level on both sides, "
            "with rename_axis or lf.LabelledValues(data, names=...)."
        )


def _unpaired(narrow: Indexed, wide: Indexed, loose: list[int], options: list[tuple[int, ...]]) -> Exception:
    shown = listed(narrow.labels._levels[loose[0]].values)
    levels = [depth if name is None else name for depth, name in enumerate(wide.labels.names)]
    if not options:
        return UnknownNameError(
            f"The labels {shown} of {narrow.title} are on none of the levels {levels} of {wide.title}, whose labels "
            f"are {wide.labels._listed(range(min(3, wide.labels._size)))} and so on. Check their spelling and type."
        )
    choices = " or ".join(repr([levels[depth] for depth in option]) for option in options)
    return InvalidValueError(
        f"The labels {shown} of {narrow.title} could be those of {choices} in {wide.title}. Name the levels alike on "
        'both sides: with names= or .rename, with lf.LabelledValues(data, names="..."), or with pandas\' rename_axis.'
    )


def _mismatch(narrow: Indexed, wide: Indexed, absent: Labels, extra: Any) -> Exception:
    findings = []
    if absent._size:
        findings.append(f"missing from {narrow.title}: {absent._listed(range(absent._size))}")
    if len(extra):
        findings.append(f"missing from {wide.title}: {narrow.labels._listed(extra)}")
    repair = "array.reindex(labels, fill=0)"
    if narrow.data is not None or wide.data is not None:
        repair += " or lf.LabelledValues(data).reindex(labels, fill=0)"
    return UnknownNameError(
        f"The labels do not match; {'; '.join(findings)}. A missing label never counts as zero. Correct the data, or "
        f"say what is meant with {repair}, which keeps just those labels and fills in the absent ones. To go "
        "by the shorter side, as beside a diff or a window, select its labels with longer[shorter.index]."
    )
