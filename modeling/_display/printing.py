"""Expressions, constraints and models as readable algebra, cut short when large."""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable

import numpy as np

from linform._display import parametric
from linform._storage.functions import expanded
from linform._storage.sparse_rows import AT_LEAST, AT_MOST, EQUAL
from linform._storage.store import (
    BINARY,
    FUNCTION,
    INTEGER,
    PARAMETRIC,
    RELATION,
    REMOVED,
    SEMI_KINDS,
    WHOLE_KINDS,
    Store,
)
from linform._storage.substitution import bases
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices, Integers

MOST_TERMS = 12
MOST_LINES = 24
MOST_NESTING = 3
MOST_ARGUMENTS = 6
OPERATIONS = {"sum": "({})", "*": "{} {}", "/": "({} / {})", "**": "({} ** {})", "abs": "abs({})", "max": "max({})"}


def number(value: float | str) -> str:
    """Text, which is a side or a bound that follows parameters, stays as it is."""
    return value if isinstance(value, str) else f"{value + 0.0:.12g}"


def shortened(count: int, most: int, show: Callable[[int], str], gap: str) -> list[str]:
    """All of the items, or the first few, a note of how many are left out, and the last two."""
    if count <= most:
        return [show(item) for item in range(count)]
    head = most - 4
    return [*map(show, range(head)), gap.format(f"{count - head - 2:,}"), show(count - 2), show(count - 1)]


def function_at(store: Store, index: int) -> tuple[int, range]:
    """The kind and the arguments of the function that defines a column; kind −1 for a variable."""
    if store.kind[index] not in (FUNCTION, RELATION):
        return -1, range(0)
    function = bisect.bisect_left(store.function_column, index)
    return store.function_kind[function], range(store.function_first[function], store.function_first[function + 1])


def is_logical(store: Store, columns: Indices) -> bool:
    """Whether a row with these columns stands for an implication or a set, and so has no sides of its own."""
    return len(columns) == 1 and function_at(store, int(columns[0]))[0] >= kinds.IMPLICATION


def is_negated(store: Store, index: int) -> bool:
    """Whether the column is a minimum, or a parameter times one."""
    if store.kind[index] == PARAMETRIC:
        index = store.parameters.base[index]
    return index >= 0 and function_at(store, index)[0] == kinds.MINIMUM


def _parametric(store: Store, index: int, depth: int) -> str:
    base, factor = store.parameters.base.item(index), store.parameters.factor.item(index)
    if factor != index:
        return column(store, factor, depth) + (f" {column(store, base, depth)}" if base >= 0 else "")
    if index not in store.parameters.formulas:
        return store.column_names.name(index)
    return "..." if depth >= MOST_NESTING else parametric.formula(store, index, expression, depth, OPERATIONS)


def parameter(store: Store, index: int) -> str:
    return f"{store.column_names.name(index)} = {number(store.parameters.current[index])}"


def members(store: Store, arguments: range, name: Callable[[int], str], gap: str) -> str:
    """The variables of a set that are still in the model, in their order."""
    rows = store.arguments
    columns = rows.index[rows.start[arguments.start] : rows.start[arguments.stop]]
    columns = columns[store.kind[columns] != REMOVED]
    return ", ".join(shortened(len(columns), MOST_TERMS, lambda place: name(int(columns[place])), gap))


def column(store: Store, index: int, depth: int = 0) -> str:
    """A variable's name, or the function that a column stands for. A minimum is held negated, and printed plain."""
    kind, arguments = function_at(store, index)
    if kind < 0:
        return _parametric(store, index, depth) if store.kind[index] == PARAMETRIC else store.column_names.name(index)
    if kind >= kinds.SOS1:
        return f"sos{kind - kinds.SOS1 + 1}({members(store, arguments, store.column_names.name, '... {} more')})"
    constants = store.arguments.lower

    def argument(position: int, sign: float = 1.0) -> str:
        if depth >= MOST_NESTING:
            return "..."
        columns, values = store.arguments.terms(arguments[position])
        return expression(store, columns, sign * values, sign * constants[arguments[position]], depth + 1)

    if kind == kinds.SUM:
        return f"({argument(0)})"
    if kind == kinds.RATIO:
        return " / ".join(f"({text})" if " " in text else text for text in (argument(0), argument(1)))
    if kind == kinds.IMPLICATION:
        indicator = f"1 - {argument(0, -1.0).removesuffix(' - 1')}" if constants[arguments[0]] else argument(0)
        row = (*store.arguments.terms(arguments[1]), constants[arguments[2]], constants[arguments[3]])
        columns, values, lower, upper = parametric.moved_across(store, *row, expression)
        body = "..." if depth >= MOST_NESTING else expression(store, columns, values, 0.0, depth + 1)
        return f"{indicator} implies {sides(body, lower, upper)}"
    if kind in (kinds.ABSOLUTE, kinds.PIECEWISE):
        return f"{'abs' if kind == kinds.ABSOLUTE else 'piecewise'}({argument(0)})"
    sign = -1.0 if kind == kinds.MINIMUM else 1.0
    listed = shortened(len(arguments), MOST_ARGUMENTS, lambda position: argument(position, sign), "... {} more")
    return f"{'min' if sign < 0 else 'max'}({', '.join(listed)})"


def expression(store: Store, columns: Indices, values: Floats, constant: float, depth: int = 0) -> str:
    columns, values = expanded(store, columns, values)

    def term(position: int) -> str:
        index, value = int(columns[position]), float(values[position])
        if is_negated(store, index):
            value = -value
        size = "" if abs(value) == 1 else f"{number(abs(value))} "
        return f"{'-' if value < 0 else '+'} {size}{column(store, index, depth)}"

    parts = shortened(len(columns), MOST_TERMS >> min(depth, 1), term, "+ ... {} more terms")
    if constant or not parts:
        parts.append(f"{'-' if constant < 0 else '+'} {number(abs(constant))}")
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def sides(body: str, lower: float | str, upper: float | str, sense: int = 0) -> str:
    if sense == EQUAL or lower == upper:
        return f"{body} == {number(lower)}"
    if sense == AT_LEAST or (upper == math.inf and lower != -math.inf):
        return f"{body} >= {number(lower)}"
    if sense == AT_MOST or lower == -math.inf:
        return f"{body} <= {number(upper)}"
    return f"{number(lower)} <= {body} <= {number(upper)}"


def without_removed(store: Store, columns: Indices, values: Floats) -> tuple[Indices, Floats]:
    if store is None or not store.removed_columns:
        return columns, values
    columns, values = expanded(store, columns, values)
    found = bases(store, columns)
    live = (found < 0) | (store.kind.take(found, mode="clip") != REMOVED)
    return columns[live], values[live]


def relation(store: Store, columns: Indices, values: Floats, lower: float, upper: float, sense: int) -> str:
    if is_logical(store, columns):
        return column(store, int(columns[0]))
    columns, values, lower, upper = parametric.moved_across(store, columns, values, lower, upper, expression)
    return sides(expression(store, *without_removed(store, columns, values), 0.0), lower, upper, abs(sense))


def row(store: Store, index: int) -> str:
    rows = store.rows
    text = relation(store, *rows.terms(index), rows.lower[index], rows.upper[index], rows.sense[index])
    name = store.row_names.given(index)
    return f"{name}: {text}" if name else text


def domain(store: Store, index: int) -> str:
    """A variable with its bounds and kind."""
    name, kind = store.column_names.name(index), store.kind[index]
    lower, upper = parametric.bounds_of(store, index, expression)
    if kind == BINARY and (lower, upper) == (0, 1):
        return f"{name} binary"
    text = f"{name} free" if lower == -math.inf and upper == math.inf else sides(name, lower, upper)
    if kind in SEMI_KINDS and index in store.fixed:
        return text
    if kind in SEMI_KINDS:
        return f"{name} == 0 or {text}{', integer' * (kind in WHOLE_KINDS)}"
    return text + {INTEGER: ", integer", BINARY: ", binary"}.get(kind, "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def model_parts(store: Store, show: Callable[[Store, Indices, Floats, float], str]) -> tuple[Integers, Integers, str]:
    """The columns and the rows that a model shows, and its objective."""
    variables = np.flatnonzero(store.kind[: store.count] < FUNCTION)
    constraints = np.flatnonzero(store.rows.sense[: store.rows.count] > 0)
    columns, values, constant = store.objective
    return variables, constraints, show(store, *without_removed(store, columns, values), constant)


def later_objectives(store: Store, show: Callable[[Store, Indices, Floats, float], str]) -> list[tuple[str, str, str]]:
    """For each objective after the first: its title, itself, and what the one before gives up for it."""
    parts = []
    for columns, values, constant, maximize, share, absolute, _ in store.later_objectives:
        amounts = [f"{number(100 * share)}%"] * (share > 0) + [number(absolute)] * (absolute > 0)
        note = f", giving up at most {' or '.join(amounts)} of the objective before" if amounts else ""
        text = show(store, *without_removed(store, columns, values), constant)
        parts.append(("then maximize" if maximize else "then minimize", text, note))
    return parts


def model(store: Store) -> str:
    variables, constraints, objective = model_parts(store, expression)

    def section(title: str, numbers: Integers, show: Callable[[Store, int], str]) -> list[str]:
        lines = shortened(len(numbers), MOST_LINES, lambda item: show(store, int(numbers[item])), "... {} more")
        return [title, *(f"  {line}" for line in lines)] if lines else []

    return "\n".join(
        [
            f"Model {store.name!r}: {counted(len(variables), 'variable')}, {counted(len(constraints), 'constraint')}",
            "maximize" if store.maximize else "minimize",
            f"  {objective}",
            *(f"{title}{note}\n  {text}" for title, text, note in later_objectives(store, expression)),
            *section("subject to", constraints, row),
            *section("where", variables, domain),
            *section("with", parametric.given(store), parameter),
        ]
    )
