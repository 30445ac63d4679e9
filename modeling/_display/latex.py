"""Expressions, constraints and models as mathematics for notebooks, cut short as their text is."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from linform._display import parametric, printing
from linform._display.printing import MOST_LINES, MOST_NESTING, MOST_TERMS, function_at, shortened, without_removed
from linform._storage.functions import expanded
from linform._storage.store import BINARY, PARAMETRIC, SEMI_KINDS, WHOLE_KINDS, Store
from linform.transforms._functions import kinds
from linform.transforms._types import Floats, Indices

# Names stay in math mode, because MathJax and KaTeX disagree on what an escape means inside \text.
ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "_%$#&{} "}
    | {character: f"\\text{{{character}}}" for character in "-'`\"*+=:"}
    | {"\\": r"\backslash{}", "^": r"\hat{\ }", "~": r"{\sim}", "<": r"{\lt}", ">": r"{\gt}"}
)
MORE = r"\vdots \quad \text{{{} more}}"
OPERATIONS = {
    "sum": r"\left({}\right)",
    "*": r"{}\,{}",
    "/": r"\frac{{{}}}{{{}}}",
    "**": "{{{}}}^{{{}}}",
    "abs": r"\left|{}\right|",
    "max": r"\max\left({}\right)",
}
LABELLED = re.compile(r"([^\[]+)\[(.+)\]")


def escaped(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text).translate(ESCAPES)


def name(text: str) -> str:
    """A name, with its label as a subscript."""
    if match := LABELLED.fullmatch(text):
        return rf"{name(match[1])}_{{\mathrm{{{escaped(match[2])}}}}}"
    return rf"\mathit{{{escaped(text)}}}"


def number(value: float | str) -> str:
    if isinstance(value, str):
        return value
    digits, _, exponent = printing.number(value).partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits.replace("inf", r"\infty")


def _parametric(store: Store, index: int, depth: int) -> str:
    base, factor = store.parameters.base.item(index), store.parameters.factor.item(index)
    if factor != index:
        return column(store, factor, depth) + (rf"\,{column(store, base, depth)}" if base >= 0 else "")
    if index not in store.parameters.formulas:
        return name(store.column_names.name(index))
    return r"\dots" if depth >= MOST_NESTING else parametric.formula(store, index, expression, depth, OPERATIONS)


def column(store: Store, index: int, depth: int = 0) -> str:
    kind, arguments = function_at(store, index)
    if store.kind[index] == PARAMETRIC:
        return _parametric(store, index, depth)
    if kind < 0:
        return name(store.column_names.name(index))
    if kind >= kinds.SOS1:
        listed = printing.members(store, arguments, lambda member: column(store, member), r"\dots")
        return rf"\operatorname{{SOS{kind - kinds.SOS1 + 1}}}\left({listed}\right)"
    if depth >= MOST_NESTING:
        return r"\dots"
    constants, sign = store.arguments.lower, -1.0 if kind == kinds.MINIMUM else 1.0

    def argument(position: int) -> str:
        columns, values = store.arguments.terms(arguments[position])
        return expression(store, columns, sign * values, sign * constants[arguments[position]], depth + 1)

    if kind == kinds.SUM:
        return rf"\left({argument(0)}\right)"
    if kind == kinds.RATIO:
        return rf"\frac{{{argument(0)}}}{{{argument(1)}}}"
    if kind == kinds.IMPLICATION:
        row = (*store.arguments.terms(arguments[1]), constants[arguments[2]], constants[arguments[3]])
        columns, values, lower, upper = parametric.moved_across(store, *row, expression)
        return (
            rf"{argument(0)} = 1 \Rightarrow {sides(expression(store, columns, values, 0.0, depth + 1), lower, upper)}"
        )
    if kind == kinds.ABSOLUTE:
        return rf"\left|{argument(0)}\right|"
    if kind == kinds.PIECEWISE:
        return rf"\operatorname{{piecewise}}\left({argument(0)}\right)"
    listed = ", ".join(shortened(len(arguments), printing.MOST_ARGUMENTS, argument, r"\dots"))
    return rf"\{'min' if sign < 0 else 'max'}\left({listed}\right)"


def expression(store: Store, columns: Indices, values: Floats, constant: float, depth: int = 0) -> str:
    columns, values = expanded(store, columns, values)

    def term(position: int) -> str:
        index = int(columns[position])
        negative = (values[position] < 0) != printing.is_negated(store, index)
        size = abs(float(values[position]))
        return ("- " if negative else "+ ") + ("" if size == 1 else number(size) + r"\,") + column(store, index, depth)

    parts = shortened(len(columns), MOST_TERMS >> min(depth, 1), term, r"+ \cdots")
    if constant or not parts:
        parts.append(("- " if constant < 0 else "+ ") + number(abs(constant)))
    return " ".join(parts).removeprefix("+ ")


def sides(body: str, lower: float | str, upper: float | str) -> str:
    if lower == upper:
        return f"{body} = {number(lower)}"
    if lower == -math.inf:
        return rf"{body} \le {number(upper)}"
    return rf"{body} \ge {number(lower)}" if upper == math.inf else rf"{number(lower)} \le {body} \le {number(upper)}"


def relation(store: Store, columns: Indices, values: Floats, lower: float, upper: float) -> str:
    if printing.is_logical(store, columns):
        return column(store, int(columns[0]))
    columns, values, lower, upper = parametric.moved_across(store, columns, values, lower, upper, expression)
    return sides(expression(store, *without_removed(store, columns, values), 0.0), lower, upper)


def row(store: Store, index: int, separator: str = r"\qquad") -> str:
    rows, given = store.rows, store.row_names.given(index)
    text = relation(store, *rows.terms(index), rows.lower[index], rows.upper[index])
    return f"{text} {separator} ({name(given)})" if given else text


def domain(store: Store, index: int) -> str:
    symbol, kind = column(store, index), store.kind[index]
    lower, upper = parametric.bounds_of(store, index, expression)
    if kind == BINARY and (lower, upper) == (0, 1):
        return rf"{symbol} \in \{{0, 1\}}"
    numbers = rf"{symbol} \in \mathbb{{{'Z' if kind in WHOLE_KINDS else 'R'}}}"
    if (lower, upper) == (-math.inf, math.inf):
        return numbers
    zero = rf"{symbol} = 0 \text{{ or }} " if kind in SEMI_KINDS and index not in store.fixed else ""
    return zero + sides(symbol, lower, upper) + (rf",\ {numbers}" if kind in WHOLE_KINDS else "")


def parameter(store: Store, index: int) -> str:
    return f"{column(store, index)} = {number(store.parameters.current[index])}"


def model(store: Store) -> str:
    def section(title: str, count: int, show: Callable[[int], str]) -> list[str]:
        lines = shortened(count, MOST_LINES, show, MORE)
        return [(rf"\text{{{title}}}" if place == 0 else "") + f" & {line}" for place, line in enumerate(lines)]

    variables, constraints, objective = printing.model_parts(store, expression)
    given = parametric.given(store).tolist()
    lines = [
        *section("maximize" if store.maximize else "minimize", 1, lambda _: objective),
        *(
            rf"\text{{{title}}} & {text}" + (rf"\text{{{note}}}".replace("%", r"\%") if note else "")
            for title, text, note in printing.later_objectives(store, expression)
        ),
        *section("subject to", len(constraints), lambda place: row(store, int(constraints[place]), "&")),
        *section("where", len(variables), lambda place: domain(store, int(variables[place]))),
        *section("with", len(given), lambda place: parameter(store, given[place])),
    ]
    return _aligned(lines)


def array(count: int, line: Callable[[int], str]) -> str:
    return _aligned(shortened(count, MOST_LINES, line, f"& {MORE}"))


def labelled(label: str, element: str) -> str:
    """One line of an array."""
    return rf"\mathrm{{[{escaped(label)}]}} & {element}"


def _aligned(lines: list[str]) -> str:
    return display("\\begin{array}{rll}\n" + " \\\\\n".join(lines) + "\n\\end{array}")


def display(mathematics: str) -> str:
    return rf"$\displaystyle {mathematics}$"
